#pragma once

#include "core/models/inference/OnnxGraph.h"

namespace sonomorph::inference {

struct LiteTensor {
    Dimensions dimensions;
    std::string_view bytes;    ///< the data, if the tensor is a constant
    std::vector<float> scales; ///< if it is quantised: one, or one for each channel
    int zeroPoint = 0;

    template <class Value>
    std::vector<Value> values() const {
        std::vector<Value> copy(bytes.size() / sizeof(Value));
        bytes.copy(reinterpret_cast<char*>(copy.data()), copy.size() * sizeof(Value));
        return copy;
    }
};

/// A network in the format of TensorFlow Lite. Nothing is checked, so the bytes must be those of a
/// known file.
class LiteModel {
public:
    explicit LiteModel(std::string bytes) : bytes_(std::move(bytes)) {}

    /// The result points into the model, so it is valid only as long as the model lives.
    LiteTensor tensor(int index) const;

    /// Adds the model's chain of 8-bit convolutions, and returns the name and the tensor of their
    /// output. The ONNX graph is channels-first, and its activations are unsigned.
    std::pair<std::string, LiteTensor> addConvolutions(OnnxGraph& graph, std::string input) const;

private:
    std::string bytes_;
};

/// Adds a tensor's scale and unsigned zero point as constants, and returns their names.
std::vector<std::string> addQuantisation(OnnxGraph& graph, const LiteTensor& tensor);

} // namespace sonomorph::inference
