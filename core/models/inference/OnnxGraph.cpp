#include "core/models/inference/OnnxGraph.h"

// The numbers of the fields are those of onnx.proto, and the encoding that of Protocol Buffers.

namespace sonomorph::inference {
namespace {

std::string varint(std::uint64_t value) {
    std::string bytes;
    for (; value >= 0x80; value >>= 7U) {
        bytes.push_back(static_cast<char>(value | 0x80U));
    }
    return bytes + static_cast<char>(value);
}

std::string numberField(unsigned field, std::int64_t value) {
    return varint(field << 3U) + varint(static_cast<std::uint64_t>(value));
}

std::string numberFields(unsigned field, const Dimensions& values) {
    std::string bytes;
    for (const std::int64_t value : values) {
        bytes += numberField(field, value);
    }
    return bytes;
}

std::string bytesField(unsigned field, std::string_view bytes) {
    return (varint(field << 3U | 2U) + varint(bytes.size())).append(bytes);
}

std::string valueInfoProto(const std::string& name, ElementType type,
                           const Dimensions& dimensions) {
    std::string shape;
    for (const std::int64_t size : dimensions) {
        shape += bytesField(1, size < 0 ? bytesField(2, "free") : numberField(1, size));
    }
    const std::string tensorType = numberField(1, static_cast<int>(type)) + bytesField(2, shape);
    return bytesField(1, name) + bytesField(2, bytesField(1, tensorType));
}

std::string attributeProto(const OnnxGraph::Attribute& attribute) {
    constexpr unsigned typeField = 20;
    const std::string name = bytesField(1, attribute.name);
    if (const auto* const number = std::get_if<std::int64_t>(&attribute.value)) {
        return name + numberField(3, *number) + numberField(typeField, 2);
    }
    if (const auto* const text = std::get_if<std::string>(&attribute.value)) {
        return name + bytesField(4, *text) + numberField(typeField, 3);
    }
    return name + numberFields(8, std::get<Dimensions>(attribute.value)) +
           numberField(typeField, 7);
}

} // namespace

void OnnxGraph::addInput(const std::string& name, ElementType type, const Dimensions& dimensions) {
    graph_ += bytesField(11, valueInfoProto(name, type, dimensions));
}

void OnnxGraph::addOutput(const std::string& name, ElementType type, const Dimensions& dimensions) {
    graph_ += bytesField(12, valueInfoProto(name, type, dimensions));
}

std::string OnnxGraph::addBytes(ElementType type, std::span<const std::byte> bytes,
                                const Dimensions& dimensions) {
    std::string name = newName();
    graph_ += bytesField(
        5, numberFields(1, dimensions) + numberField(2, static_cast<int>(type)) +
               bytesField(8, name) +
               bytesField(9, {reinterpret_cast<const char*>(bytes.data()), bytes.size()}));
    return name;
}

std::string OnnxGraph::addNode(std::string_view operation, const std::vector<std::string>& inputs,
                               const std::vector<Attribute>& attributes, std::string output) {
    if (output.empty()) {
        output = newName();
    }
    std::string node = bytesField(2, output) + bytesField(4, operation);
    for (const std::string& input : inputs) {
        node += bytesField(1, input);
    }
    for (const Attribute& attribute : attributes) {
        node += bytesField(5, attributeProto(attribute));
    }
    graph_ += bytesField(1, node);
    return output;
}

std::string OnnxGraph::serialise() const {
    constexpr int formatVersion = 8;
    constexpr int operatorSet = 13;
    return numberField(1, formatVersion) + bytesField(8, numberField(2, operatorSet)) +
           bytesField(7, bytesField(2, "network") + graph_);
}

} // namespace sonomorph::inference
