#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace sonomorph::inference {

/// The oldest ONNX Runtime, 1.N, that has all that we call. Later versions offer the same API.
constexpr std::uint32_t ortApiVersion = 16;

/// What its function OrtGetApiBase returns, in every version.
struct OrtApiBase {
    void* const* (*getApi)(std::uint32_t version);
    const char* (*getVersion)();
};

/// The library name of the system's ONNX Runtime, if it is new enough. The first call loads it.
const std::optional<std::filesystem::path>& systemRuntime();

} // namespace sonomorph::inference
