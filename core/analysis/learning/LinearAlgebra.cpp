#include "core/analysis/learning/LinearAlgebra.h"

#include <Eigen/Eigenvalues>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sonomorph::learning {

Eigensystem eigensystem(const DoubleMatrix& symmetric) {
    const std::size_t size = symmetric.rows();
    const auto order = static_cast<Eigen::Index>(size);
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(
        Eigen::Map<const Eigen::MatrixXd>(symmetric.values().data(), order, order));
    Eigensystem system{{}, DoubleMatrix(0, size)};
    for (Eigen::Index index = order - 1; index >= 0; --index) {
        Eigen::VectorXd axis = solver.eigenvectors().col(index);
        if (axis.maxCoeff() < -axis.minCoeff()) {
            axis = -axis;
        }
        system.values.push_back(solver.eigenvalues()[index]);
        system.vectors.appendRow({axis.data(), size});
    }
    return system;
}

DoubleMatrix product(const DoubleMatrix& left, const DoubleMatrix& right) {
    assert(left.columns() == right.rows());
    DoubleMatrix result(left.rows(), right.columns());
    for (std::size_t row = 0; row < left.rows(); ++row) {
        for (std::size_t inner = 0; inner < left.columns(); ++inner) {
            const double factor = left(row, inner);
            for (std::size_t column = 0; column < right.columns(); ++column) {
                result(row, column) += factor * right(inner, column);
            }
        }
    }
    return result;
}

DoubleMatrix transposed(const DoubleMatrix& matrix) {
    DoubleMatrix result(matrix.columns(), matrix.rows());
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
        for (std::size_t column = 0; column < matrix.columns(); ++column) {
            result(column, row) = matrix(row, column);
        }
    }
    return result;
}

std::vector<double> weightedMean(const Matrix& rows, std::span<const double> weights) {
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    std::vector<double> mean(rows.columns());
    for (std::size_t row = 0; row < rows.rows(); ++row) {
        const double share = weights[row] / total;
        for (std::size_t column = 0; column < mean.size(); ++column) {
            mean[column] += share * rows(row, column);
        }
    }
    return mean;
}

DoubleMatrix weightedCovariance(const Matrix& rows, std::span<const double> weights,
                                std::span<const double> centre) {
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    const std::size_t size = rows.columns();
    const auto order = static_cast<Eigen::Index>(size);
    DoubleMatrix covariance(size, size);
    Eigen::Map<Eigen::MatrixXd> sum(covariance.values().data(), order, order);
    Eigen::VectorXd distance(order);
    for (std::size_t row = 0; row < rows.rows(); ++row) {
        std::ranges::transform(rows.row(row), centre, distance.data(), std::minus<>());
        distance *= std::sqrt(weights[row] / total);
        sum.noalias() += distance * distance.transpose();
    }
    return covariance;
}

Whitening whitening(const DoubleMatrix& covariance, double ridge) {
    Eigensystem system = eigensystem(covariance);
    Whitening result{std::move(system.vectors)};
    for (std::size_t index = 0; index < system.values.size(); ++index) {
        const double variance = std::max(system.values[index], 0.0) + ridge;
        result.logDeterminant += std::log(variance);
        for (double& element : result.axes.row(index)) {
            element /= std::sqrt(variance);
        }
    }
    return result;
}

} // namespace sonomorph::learning
