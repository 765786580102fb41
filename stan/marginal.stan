// Stage 1 of the change-of-support model (Zhang, Finley, Nothdurft and Banerjee 2024):
// the posterior of the covariance parameters, with beta and the spatial effects integrated out.
//
//   y ~ normal(X beta, spatial_variance * C(range) + nugget * D)
//
// Stan never sees raster cells. It gets C at evenly spaced log ranges and blends four of them
// with cubic B-spline weights, which are positive: the blend is a valid correlation matrix, and
// smooth in the range. The syntax is what CmdStan 2.27 and 2.37 have in common.
functions {
  matrix blend(array[] matrix C, real position) {
    int k = 1;
    real t;
    while (k < size(C) - 3 && position >= k) {
      k += 1;
    }
    t = position - (k - 1);
    return (1 - t) ^ 3 / 6 * C[k] + (3 * t ^ 3 - 6 * t ^ 2 + 4) / 6 * C[k + 1]
           + (-3 * t ^ 3 + 3 * t ^ 2 + 3 * t + 1) / 6 * C[k + 2] + t ^ 3 / 6 * C[k + 3];
  }

  // The log density of y, with beta ~ normal(0, I / beta_precision); a precision of 0 is flat.
  real marginal_lpdf(vector y, matrix X, matrix V, real beta_precision) {
    int p = cols(X);
    matrix[rows(V), rows(V)] L = cholesky_decompose(V);
    matrix[rows(V), p + 1] white = mdivide_left_tri_low(L, append_col(X, y));
    vector[p + 1] ridge = append_row(rep_vector(beta_precision, p), 0);
    // This factor's diagonal holds the determinant for beta and, last, the residual's length.
    vector[p + 1] d = diagonal(cholesky_decompose(add_diag(crossprod(white), ridge)));
    return -sum(log(diagonal(L))) - sum(log(head(d, p))) - square(d[p + 1]) / 2;
  }
}
data {
  int<lower=1> n;
  int<lower=1> p;
  vector[n] y;
  matrix[n, p] X;
  matrix[n, n] D;

  real least_log_range;
  real<lower=least_log_range> most_log_range;
  int<lower=4> knots; // from one step below the least log range to one step above the most
  array[knots] matrix[n, n] C;

  real<lower=0> beta_precision;
  int<lower=0, upper=1> automatic;
  vector<lower=0>[2] spatial_prior; // inverse gamma: shape and scale; unused if automatic
  vector<lower=0>[2] nugget_prior;
  real<lower=0> typical_variance; // only centres the sampler
}
transformed data {
  real mean_overlap = mean(diagonal(D));
  array[knots] matrix[1, 1] mean_correlation;
  for (k in 1 : knots) {
    mean_correlation[k, 1, 1] = mean(diagonal(C[k]));
  }
}
parameters {
  real log_scale; // of a plot's variance v, over the typical one
  real logit_share; // of the spatial term in v
  real<lower=0, upper=1> place; // of the log range between its bounds
}
transformed parameters {
  real range = exp(least_log_range + place * (most_log_range - least_log_range));
  real spatial_variance = typical_variance * exp(log_scale) * inv_logit(logit_share)
                          / blend(mean_correlation, place * (knots - 3))[1, 1];
  real nugget = typical_variance * exp(log_scale) * inv_logit(-logit_share) / mean_overlap;
}
model {
  if (automatic) {
    // p(v) = 1 / v and a log-uniform range are flat in these parameters; the share is uniform.
    logit_share ~ logistic(0, 1);
  } else {
    // The map from the first two parameters to the two log variances has Jacobian 1.
    target += inv_gamma_lpdf(spatial_variance | spatial_prior[1], spatial_prior[2])
              + log(spatial_variance);
    target += inv_gamma_lpdf(nugget | nugget_prior[1], nugget_prior[2]) + log(nugget);
    target += -log(range); // uniform in the decay, 3 / range
  }
  y ~ marginal(X, spatial_variance * blend(C, place * (knots - 3)) + nugget * D, beta_precision);
}
