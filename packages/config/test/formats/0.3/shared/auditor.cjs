module.exports = { order: 1, create: (context) => `auditor for ${context}` };
