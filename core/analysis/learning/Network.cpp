#include "core/analysis/learning/Network.h"

#include "core/analysis/learning/Random.h"
#include "core/signal/dsp/MatrixKernels.h"
#include "core/signal/dsp/VectorMath.h"

#include <Eigen/Core>

#include <numbers>
#include <numeric>

namespace sonomorph::learning {
namespace {

using Floats = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Eigen::Index indexOf(std::size_t size) {
    return static_cast<Eigen::Index>(size);
}

Eigen::Map<const Floats> viewOf(const Matrix& matrix) {
    return {matrix.values().data(), indexOf(matrix.rows()), indexOf(matrix.columns())};
}

/// Fits one member by Adam (Kingma and Ba 2015) on shuffled batches.
class Trainer {
public:
    Trainer(const Examples& examples, const NetworkOptions& options, std::uint64_t seed)
        : examples_(examples), options_(options), weights_(balancedWeights(examples)),
          random_(seed) {
        std::vector<std::size_t> sizes = options.hiddenSizes;
        sizes.push_back(examples.classCount);
        std::size_t inputs = examples.features.columns();
        for (const std::size_t outputs : sizes) {
            Network::Layer& layer = layers_.emplace_back(inputs + 1, outputs);
            const double deviation = sizes.size() > 1 ? std::pow(inputs, -0.5) : 0;
            for (float& weight : layer.values().first(inputs * outputs)) {
                weight = static_cast<float>(random_.normal(0, deviation));
            }
            means_.emplace_back(Floats::Zero(indexOf(inputs + 1), indexOf(outputs)));
            inputs = outputs;
        }
        squares_ = means_;
        activations_.resize(layers_.size() + 1);

        // Noise is read from a table at random offsets; fresh noise would double the fitting time.
        noise_.resize(noiseOffsets + examples.features.columns());
        for (float& value : options.inputNoise > 0 ? noise_ : std::span<float>()) {
            value = static_cast<float>(random_.normal(0, options.inputNoise));
        }
    }

    Network::Member run() {
        std::vector<std::size_t> order(examples_.size());
        std::iota(order.begin(), order.end(), 0);
        const std::size_t batches = (order.size() + options_.batchSize - 1) / options_.batchSize;
        const std::size_t steps = std::max<std::size_t>(options_.epochs * batches, 500);
        for (std::size_t step = 0; step < steps; ++step) {
            const std::size_t batch = step % batches;
            if (batch == 0) {
                random_.shuffle(order);
            }
            const std::size_t first = batch * order.size() / batches;
            const std::span<const std::size_t> rows =
                std::span(order).subspan(first, (batch + 1) * order.size() / batches - first);
            const auto done = static_cast<double>(step);
            const double rate =
                options_.learningRate *
                (1 + std::cos(std::numbers::pi * done / static_cast<double>(steps))) / 2 *
                std::sqrt(1 - std::pow(0.999, done + 1)) / (1 - std::pow(0.9, done + 1));
            forward(rows);
            backward(outputErrors(rows), static_cast<float>(rate));
        }
        return layers_;
    }

private:
    static constexpr std::size_t noiseOffsets = 1U << 15U;

    void forward(std::span<const std::size_t> rows) {
        const Matrix& features = examples_.features;
        activations_[0].resize(indexOf(rows.size()), indexOf(features.columns()));
        for (std::size_t index = 0; index < rows.size(); ++index) {
            const Eigen::Map<const Eigen::RowVectorXf> noise(&noise_[random_.below(noiseOffsets)],
                                                             indexOf(features.columns()));
            activations_[0].row(indexOf(index)) =
                viewOf(features).row(indexOf(rows[index])) + noise;
        }
        for (std::size_t depth = 0; depth < layers_.size(); ++depth) {
            const Eigen::Map<const Floats> layer = viewOf(layers_[depth]);
            Floats& outputs = activations_[depth + 1];
            outputs.noalias() = activations_[depth] * layer.topRows(layer.rows() - 1);
            outputs.rowwise() += layer.row(layer.rows() - 1);
            if (depth + 1 < layers_.size()) {
                outputs = outputs.cwiseMax(0.0F);
            }
        }
    }

    /// The gradient of the loss at each output of the last layer.
    Floats outputErrors(std::span<const std::size_t> rows) const {
        Floats errors = activations_.back();
        const double scale =
            static_cast<double>(examples_.size()) / static_cast<double>(rows.size());
        for (std::size_t index = 0; index < rows.size(); ++index) {
            const std::span<float> own(&errors(indexOf(index), 0), examples_.classCount);
            softmax(own);
            own[examples_.labels[rows[index]]] -= 1;
            errors.row(indexOf(index)) *= static_cast<float>(weights_[rows[index]] * scale);
        }
        return errors;
    }

    void backward(Floats errors, float rate) {
        for (std::size_t depth = layers_.size(); depth-- > 0;) {
            const Floats& inputs = activations_[depth];
            const Eigen::Index count = inputs.cols();
            Eigen::Map<Floats> layer(layers_[depth].values().data(), count + 1, errors.cols());
            Floats slope(layer.rows(), layer.cols());
            slope.topRows(count).noalias() = inputs.transpose() * errors;
            slope.topRows(count) += options_.weightDecay * layer.topRows(count);
            slope.row(count) = errors.colwise().sum();
            if (depth > 0) {
                const Floats earlier = errors * layer.topRows(count).transpose();
                errors = (inputs.array() > 0).select(earlier, 0.0F);
            }
            // Keeps the weights and moments of a dead unit from decaying into slow denormals.
            slope.array() += 1e-12F;
            means_[depth] = 0.9F * means_[depth] + 0.1F * slope;
            squares_[depth] = 0.999F * squares_[depth] + 0.001F * slope.cwiseAbs2();
            layer.array() -=
                rate * means_[depth].array() / (squares_[depth].array().sqrt() + 1e-8F);
        }
    }

    const Examples& examples_;
    const NetworkOptions& options_;
    std::vector<double> weights_;
    Random random_;
    std::vector<float> noise_;
    Network::Member layers_;
    std::vector<Floats> means_;
    std::vector<Floats> squares_;
    std::vector<Floats> activations_;
};

} // namespace

Network Network::fit(const Examples& examples, const NetworkOptions& options) {
    assert(examples.size() > 0 && options.members > 0 && options.batchSize > 0);
    Network network;
    network.standardiser_ = fitStandardiser(examples.features);
    const Examples inputs{
        transformed(examples.features,
                    [&network](std::span<const float> row) { return network.inputsFor(row); }),
        examples.labels, examples.classCount, examples.weights};
    Random seeds(options.seed);
    for (std::size_t member = 0; member < options.members; ++member) {
        network.members_.push_back(Trainer(inputs, options, seeds.next()).run());
    }
    return network;
}

std::vector<float> Network::probabilities(std::span<const float> features) const {
    const std::vector<float> inputs = inputsFor(features);
    std::vector<float> result(classCount());
    std::vector<float> values;
    std::vector<float> outputs;
    for (const Member& member : members_) {
        values = inputs;
        for (const Layer& layer : member) {
            outputs.resize(layer.columns());
            dsp::sumRows(values, layer.values(), layer.columns(), outputs);
            dsp::addScaled(layer.row(values.size()), 1, outputs);
            values.resize(outputs.size());
            dsp::scaleAndFloor(outputs, 1, 0, 0, values);
        }
        const std::span<float> shares(outputs.data(), result.size());
        softmax(shares);
        for (std::size_t label = 0; label < result.size(); ++label) {
            result[label] += shares[label] / static_cast<float>(members_.size());
        }
    }
    return result;
}

std::vector<float> Network::inputsFor(std::span<const float> features) const {
    std::vector<float> inputs = standardiser_(features);
    for (float& input : inputs) {
        input = std::clamp(input, -6.0F, 6.0F);
    }
    return inputs;
}

} // namespace sonomorph::learning
