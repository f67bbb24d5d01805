contextPath: /yaml
