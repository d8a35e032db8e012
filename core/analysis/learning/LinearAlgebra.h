#pragma once

#include "core/analysis/learning/Matrix.h"

#include <span>
#include <vector>

namespace sonomorph::learning {

/// The eigenvalues and eigenvectors of a symmetric matrix, by falling eigenvalue.
struct Eigensystem {
    std::vector<double> values;
    DoubleMatrix vectors; ///< one a row, of length 1, with the largest element positive
};

Eigensystem eigensystem(const DoubleMatrix& symmetric);

DoubleMatrix product(const DoubleMatrix& left, const DoubleMatrix& right);
DoubleMatrix transposed(const DoubleMatrix& matrix);

/// The mean of the rows, with one weight a row; the weights need not add up to 1.
std::vector<double> weightedMean(const Matrix& rows, std::span<const double> weights);

/// The weighted mean of the outer products of the rows' distances from `centre`.
DoubleMatrix weightedCovariance(const Matrix& rows, std::span<const double> weights,
                                std::span<const double> centre);

/// A change of axes that turns a covariance into the identity.
struct Whitening {
    DoubleMatrix axes; ///< one a row
    double logDeterminant = 0;
};

/// `ridge` is added to every variance first, and must be positive if the covariance is singular.
Whitening whitening(const DoubleMatrix& covariance, double ridge);

} // namespace sonomorph::learning
