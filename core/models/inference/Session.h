#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace sonomorph::inference {

/// As ONNX numbers them.
enum class ElementType : std::uint8_t { Float = 1, Uint8 = 2, Int8 = 3, Int32 = 6, Int64 = 7 };

template <class Value>
constexpr ElementType elementTypeOf() {
    if constexpr (std::is_floating_point_v<Value>) {
        return ElementType::Float;
    } else if constexpr (sizeof(Value) == 1) {
        return std::is_signed_v<Value> ? ElementType::Int8 : ElementType::Uint8;
    } else {
        return sizeof(Value) == 4 ? ElementType::Int32 : ElementType::Int64;
    }
}

using Dimensions = std::vector<std::int64_t>;

/// A named input or output of a network, in the caller's memory.
struct Tensor {
    template <class Value>
    Tensor(const char* tensorName, std::vector<Value>& values, Dimensions sizes)
        : name(tensorName), type(elementTypeOf<Value>()),
          bytes(std::as_writable_bytes(std::span(values))), dimensions(std::move(sizes)) {}

    const char* name;
    ElementType type;
    std::span<std::byte> bytes;
    Dimensions dimensions;
};

/// An ONNX network, ready for inference on the calling thread alone. Errors are thrown.
class Session {
public:
    /// The first session of a process loads ONNX Runtime from `runtime`; it is never unloaded.
    Session(const std::filesystem::path& runtime, std::string_view network);

    void run(std::span<const Tensor> inputs, std::span<const Tensor> outputs) const;

private:
    class Runtime;
    using Handle = std::unique_ptr<void, void (*)(void*)>;

    const Runtime* runtime_;
    Handle session_;
};

} // namespace sonomorph::inference
