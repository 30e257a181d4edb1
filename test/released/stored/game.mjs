export default {
  agents: ["Ann", "Bob", "Cy", "Zoë"],
  value: (members) => members.reduce((sum, agent) => sum + 1.5 ** agent, 0) ** 1.5 / members.length ** 0.75,
};
