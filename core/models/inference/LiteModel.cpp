#include "core/models/inference/LiteModel.h"

#include <flatbuffers/flatbuffers.h>

#include <cstring>

namespace sonomorph::inference {
namespace {

using flatbuffers::Table;
using Tables = flatbuffers::Vector<flatbuffers::Offset<Table>>;

/// The vtable offset of a table's n-th field; the numbers are from TensorFlow Lite's schema.fbs.
constexpr flatbuffers::voffset_t field(int number) {
    return static_cast<flatbuffers::voffset_t>(4 + 2 * number);
}

constexpr flatbuffers::voffset_t modelOperatorCodes = field(1);
constexpr flatbuffers::voffset_t modelGraphs = field(2);
constexpr flatbuffers::voffset_t modelBuffers = field(4);
constexpr flatbuffers::voffset_t graphTensors = field(0);
constexpr flatbuffers::voffset_t graphOperators = field(3);
constexpr flatbuffers::voffset_t tensorShape = field(0);
constexpr flatbuffers::voffset_t tensorBuffer = field(2);
constexpr flatbuffers::voffset_t tensorQuantisation = field(4);
constexpr flatbuffers::voffset_t quantisationScales = field(2);
constexpr flatbuffers::voffset_t quantisationZeroPoints = field(3);
constexpr flatbuffers::voffset_t operatorInputs = field(1);
constexpr flatbuffers::voffset_t operatorOutputs = field(2);
constexpr flatbuffers::voffset_t operatorOptions = field(4);
constexpr flatbuffers::voffset_t convolutionStride = field(1);

constexpr std::int8_t plainConvolution = 3;
constexpr std::int8_t depthwiseConvolution = 4;

const Table& tableAt(const Table& table, flatbuffers::voffset_t list, std::uint32_t index) {
    return *table.GetPointer<const Tables*>(list)->Get(index);
}

template <class Value>
std::vector<Value> numbersIn(const Table& table, flatbuffers::voffset_t list) {
    std::vector<Value> numbers;
    if (const auto* const stored = table.GetPointer<const flatbuffers::Vector<Value>*>(list)) {
        numbers.resize(stored->size());
        std::memcpy(numbers.data(), stored->Data(), numbers.size() * sizeof(Value));
    }
    return numbers;
}

/// From [outer][inner][last] to [outer][last][inner].
std::vector<std::int8_t> withLastAxisSecond(const LiteTensor& weights) {
    const std::vector<std::int8_t> values = weights.values<std::int8_t>();
    const auto inner = static_cast<std::size_t>(weights.dimensions[1] * weights.dimensions[2]);
    const auto last = static_cast<std::size_t>(weights.dimensions[3]);
    std::vector<std::int8_t> moved(values.size());
    for (std::size_t first = 0; first < values.size(); first += inner * last) {
        for (std::size_t place = 0; place < inner; ++place) {
            for (std::size_t channel = 0; channel < last; ++channel) {
                moved[first + channel * inner + place] = values[first + place * last + channel];
            }
        }
    }
    return moved;
}

} // namespace

LiteTensor LiteModel::tensor(int index) const {
    const Table& model = *flatbuffers::GetRoot<Table>(bytes_.data());
    const Table& stored =
        tableAt(tableAt(model, modelGraphs, 0), graphTensors, static_cast<std::uint32_t>(index));
    const std::vector<std::int32_t> shape = numbersIn<std::int32_t>(stored, tensorShape);
    LiteTensor tensor{{shape.begin(), shape.end()}};
    if (const auto* const data =
            tableAt(model, modelBuffers, stored.GetField<std::uint32_t>(tensorBuffer, 0))
                .GetPointer<const flatbuffers::Vector<char>*>(field(0))) {
        tensor.bytes = {data->data(), data->size()};
    }
    if (const auto* const quantisation = stored.GetPointer<const Table*>(tensorQuantisation)) {
        tensor.scales = numbersIn<float>(*quantisation, quantisationScales);
        const std::vector<std::int64_t> zeros =
            numbersIn<std::int64_t>(*quantisation, quantisationZeroPoints);
        tensor.zeroPoint = zeros.empty() ? 0 : static_cast<int>(zeros.front());
    }
    return tensor;
}

// A layer's activation needs no node, since quantising the output clamps it to the same range.
std::pair<std::string, LiteTensor> LiteModel::addConvolutions(OnnxGraph& graph,
                                                              std::string input) const {
    const Table& model = *flatbuffers::GetRoot<Table>(bytes_.data());
    LiteTensor output;
    for (const Table* const layer :
         *tableAt(model, modelGraphs, 0).GetPointer<const Tables*>(graphOperators)) {
        const auto code =
            tableAt(model, modelOperatorCodes, layer->GetField<std::uint32_t>(field(0), 0))
                .GetField<std::int8_t>(field(0), 0);
        if (code != plainConvolution && code != depthwiseConvolution) {
            continue;
        }
        const std::vector<std::int32_t> operands = numbersIn<std::int32_t>(*layer, operatorInputs);
        const LiteTensor weights = tensor(operands[1]);
        output = tensor(numbersIn<std::int32_t>(*layer, operatorOutputs).front());
        const std::int64_t channels = output.dimensions.back();
        const std::int64_t groups = code == depthwiseConvolution ? channels : 1;
        const std::int64_t stride = layer->GetPointer<const Table*>(operatorOptions)
                                        ->GetField<std::int32_t>(convolutionStride, 1);
        const std::vector<std::string> from = addQuantisation(graph, tensor(operands[0]));
        const std::vector<std::string> to = addQuantisation(graph, output);
        input = graph.addNode(
            "QLinearConv",
            {input, from[0], from[1],
             graph.addConstant(withLastAxisSecond(weights),
                               {channels, weights.dimensions[3] / groups, weights.dimensions[1],
                                weights.dimensions[2]}),
             graph.addConstant(weights.scales, {channels}),
             graph.addConstant(std::vector<std::int8_t>{0}), to[0], to[1],
             graph.addConstant(tensor(operands[2]).values<std::int32_t>(), {channels})},
            {{"auto_pad", "SAME_UPPER"},
             {"group", groups},
             {"strides", Dimensions{stride, stride}}});
    }
    return {input, output};
}

std::vector<std::string> addQuantisation(OnnxGraph& graph, const LiteTensor& tensor) {
    return {graph.addConstant(tensor.scales),
            graph.addConstant(std::vector{static_cast<std::uint8_t>(tensor.zeroPoint + 128)})};
}

} // namespace sonomorph::inference
