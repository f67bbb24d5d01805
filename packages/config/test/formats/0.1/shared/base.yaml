onConflict: throw
contextPath: /base
strategies:
  auditors: [./auditor.cjs]
