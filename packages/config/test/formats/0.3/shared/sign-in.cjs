module.exports = function signIn(request, response, next) {
  next(request.headers.authorization ? undefined : new Error('Sign in first.'));
};
