// Stage 1 of the change-of-support model (Zhang, Finley, Nothdurft and Banerjee 2024):
// the posterior of the covariance parameters, with beta and the spatial effects integrated out.
//
//   y ~ normal(X beta, spatial_variance * C(range) + nugget * D)
//
// With the canopy's structure, the last coefficients have the prior variance lambda * v, where v is
// a plot's variance, and the likelihood is summed over a few values of lambda.
//
// Stan never sees raster cells. At evenly spaced log ranges it gets the data in a basis U with
// U'DU = I and U'CU diagonal, where the likelihood needs no factorisation of an n x n matrix.
// Between those knots the log likelihood is a cubic through the nearest four.
// The syntax is what CmdStan 2.27 and 2.37 have in common.
functions {
  // The first of the four knots around a position, which counts steps from the second knot.
  int first_knot(real position, int knots) {
    int k = 1;
    while (k < knots - 3 && position >= k) {
      k += 1;
    }
    return k;
  }

  // Catmull-Rom weights, for a point at t between the middle two of four knots.
  vector cubic_weights(real t) {
    return [t * ((2 - t) * t - 1), t * t * (3 * t - 5) + 2,
            t * ((4 - 3 * t) * t + 1), t * t * (t - 1)]' / 2;
  }

  // The log likelihood of independent rows of [X y], up to a constant, with
  // beta ~ normal(0, I / beta_precision). A precision of 0 is the flat prior. The last `shrunk`
  // coefficients have one of the prior variances `choices` instead: there is a result for each.
  vector log_marginal(matrix Xy, vector variances, real beta_precision, int shrunk, vector choices) {
    int p = cols(Xy) - 1;
    matrix[p + 1, p + 1] products = crossprod(diag_pre_multiply(inv_sqrt(variances), Xy));
    real log_determinant = sum(log(variances));
    vector[rows(choices)] result;
    for (j in 1 : rows(choices)) {
      vector[p + 1] ridge = append_row(append_row(rep_vector(beta_precision, p - shrunk),
                                                  rep_vector(inv(choices[j]), shrunk)), 0);
      // This factor's diagonal holds the determinant for beta and, last, the residual's length.
      vector[p + 1] d = diagonal(cholesky_decompose(add_diag(products, ridge)));
      result[j] = -(log_determinant + shrunk * log(choices[j]) + square(d[p + 1])) / 2
                  - sum(log(head(d, p)));
    }
    return result;
  }
}
data {
  int<lower=1> n; // plots
  int<lower=1> p; // coefficients

  int<lower=0, upper=p> shrunk; // the last of them, for the canopy's structure
  int<lower=1> choices;
  vector<lower=0>[choices] shrinkages; // the values of lambda, all equally likely
  real least_log_range;
  real<lower=least_log_range> most_log_range;
  int<lower=4> knots; // from one step below the least log range to one step above the most
  array[knots] matrix[n, p + 1] Xy; // U'[X y]
  array[knots] vector<lower=0>[n] eigenvalues; // the diagonal of U'CU
  vector<lower=0>[knots] mean_correlation; // of the diagonal of C
  real<lower=0> mean_overlap; // of the diagonal of D

  real<lower=0> beta_precision;
  int<lower=0, upper=1> automatic;
  vector<lower=0>[2] spatial_prior; // inverse gamma: shape and scale; unused if automatic
  vector<lower=0>[2] nugget_prior;
  array[knots] vector[n] residuals; // U' times those of least squares; they only guide the sampler
}
parameters {
  // Chosen to be nearly independent and Gaussian, which doubles the effective sample size.
  real log_scale; // of a plot's variance v, over what the residuals suggest at this share and range
  real free_share; // of the spatial term in v: its probit if automatic, else its logit
  real probit_place; // of the log range between its bounds
}
transformed parameters {
  real range = exp(least_log_range + Phi(probit_place) * (most_log_range - least_log_range));
  real spatial_variance;
  real nugget;
  vector[choices] log_likelihood = rep_vector(0, choices);
  {
    real share = automatic ? Phi(free_share) : inv_logit(free_share);
    real rest = automatic ? Phi(-free_share) : inv_logit(-free_share);
    real position = Phi(probit_place) * (knots - 3);
    int first = first_knot(position, knots);
    vector[4] weights = cubic_weights(position - (first - 1));
    array[4] vector[n] unit_variances; // at v = 1
    real log_v = log_scale;
    for (i in 1 : 4) {
      int k = first + i - 1;
      unit_variances[i] = share / mean_correlation[k] * eigenvalues[k] + rest / mean_overlap;
      log_v += weights[i] * log(mean(square(residuals[k]) ./ unit_variances[i]));
    }
    for (i in 1 : 4) {
      log_likelihood += weights[i] * log_marginal(Xy[first + i - 1],
                                                  exp(log_v) * unit_variances[i], beta_precision,
                                                  shrunk, exp(log_v) * shrinkages);
    }
    spatial_variance = share
                       * exp(log_v - dot_product(weights, log(segment(mean_correlation, first, 4))));
    nugget = rest * exp(log_v) / mean_overlap;
  }
}
model {
  probit_place ~ std_normal(); // so the log range is uniform
  if (automatic) {
    // p(v) = 1 / v is flat in log_scale; the share is uniform.
    free_share ~ std_normal();
  } else {
    // The map from the first two parameters to the two log variances has Jacobian 1.
    target += inv_gamma_lpdf(spatial_variance | spatial_prior[1], spatial_prior[2])
              + log(spatial_variance);
    target += inv_gamma_lpdf(nugget | nugget_prior[1], nugget_prior[2]) + log(nugget);
    target += -log(range); // makes it uniform in the decay, 3 / range
  }
  target += log_sum_exp(log_likelihood);
}
generated quantities {
  real shrinkage = shrinkages[categorical_logit_rng(log_likelihood)];
}
