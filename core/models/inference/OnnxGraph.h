#pragma once

#include "core/models/inference/Session.h"

#include <string>
#include <variant>

namespace sonomorph::inference {

/// Writes a network in the ONNX format, with operator set 13. Values are referred to by name.
class OnnxGraph {
public:
    struct Attribute {
        std::string name;
        std::variant<std::int64_t, Dimensions, std::string> value;
    };

    /// A size of -1 is a dynamic dimension.
    void addInput(const std::string& name, ElementType type, const Dimensions& dimensions);
    void addOutput(const std::string& name, ElementType type, const Dimensions& dimensions);

    /// Returns the constant's name. Without dimensions it is a scalar.
    template <class Value>
    std::string addConstant(const std::vector<Value>& values, const Dimensions& dimensions = {}) {
        return addBytes(elementTypeOf<Value>(), std::as_bytes(std::span(values)), dimensions);
    }

    /// Returns the name of the node's only output: `output`, or a new name if that is empty.
    std::string addNode(std::string_view operation, const std::vector<std::string>& inputs,
                        const std::vector<Attribute>& attributes = {}, std::string output = {});

    std::string serialise() const;

private:
    std::string addBytes(ElementType type, std::span<const std::byte> bytes,
                         const Dimensions& dimensions);
    std::string newName() { return "value" + std::to_string(names_++); }

    std::string graph_;
    std::size_t names_ = 0;
};

} // namespace sonomorph::inference
