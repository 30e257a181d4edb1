// Voting power from weights and a quota: the Council of the European Economic Community in 1958.
//
//   coalition payoffs --module examples/voting.mjs --banzhaf
//
// Luxembourg has a vote, but no power: no coalition ever wins because of it.
const weights = { France: 4, Germany: 4, Italy: 4, Belgium: 2, Netherlands: 2, Luxembourg: 1 };
const quota = 12;

const votes = Object.values(weights);

export default {
  agents: Object.keys(weights),
  value: (members) => (members.reduce((sum, i) => sum + votes[i], 0) >= quota ? 1 : 0),
};
