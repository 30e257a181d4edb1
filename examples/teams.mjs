// Split a staff into teams, each of which needs every skill.
//
//   coalition solve --module examples/teams.mjs
//   coalition solve --module examples/teams.mjs --max-size 3 --apart Ada,Cleo

const SKILLS = ["design", "code", "data", "sales"];
const COST_PER_PAIR = 0.5;

// Levels run from 1 to 5.
const staff = {
  Ada: { code: 5, data: 3 },
  Ben: { design: 4, sales: 2 },
  Cleo: { sales: 5 },
  Dev: { code: 4, design: 2 },
  Eva: { data: 5, code: 1 },
  Finn: { design: 5 },
  Gita: { sales: 4, data: 2 },
  Hugo: { code: 3, sales: 3 },
  Ines: { data: 4, design: 1 },
  Jon: { code: 4 },
  Kim: { design: 3, data: 3 },
  Luis: { sales: 4, code: 2 },
};
const levels = Object.values(staff);

export default {
  agents: Object.keys(staff),

  // A team has each skill at the level of its best member, and is held back by its weakest skill and by meetings.
  value(members) {
    const best = SKILLS.map((skill) => Math.max(...members.map((i) => levels[i][skill] ?? 0)));
    const pairs = (members.length * (members.length - 1)) / 2;
    return Math.min(...best) * best.reduce((sum, level) => sum + level) - COST_PER_PAIR * pairs;
  },
};
