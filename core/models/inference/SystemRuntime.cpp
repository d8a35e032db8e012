#include "core/models/inference/SystemRuntime.h"

#include "core/base/system/SharedLibrary.h"
#include "core/base/text/Ascii.h"

#include <string>
#include <vector>

namespace sonomorph::inference {
namespace {

/// Upstream names the library by its major version, and Debian by its minor version too.
std::vector<std::string> runtimeNames() {
    constexpr std::uint32_t lastMinorVersion = 99;
    std::vector<std::string> names{"libonnxruntime.so.1"};
    for (std::uint32_t minor = lastMinorVersion; minor >= ortApiVersion; --minor) {
        names.push_back("libonnxruntime.so.1." + std::to_string(minor));
    }
    names.emplace_back("libonnxruntime.so");
    return names;
}

/// Checks the version string, since asking for an unsupported API prints to standard error.
bool isNewEnough(const OrtApiBase& base) {
    const std::vector<std::string_view> numbers = text::split(base.getVersion(), '.');
    return numbers.size() > 1 && numbers[0] == "1" &&
           text::parseWhole(numbers[1]).value_or(0) >= ortApiVersion;
}

std::optional<std::filesystem::path> findRuntime() {
    for (const std::string& name : runtimeNames()) {
        const OrtApiBase* (*getBase)() = nullptr;
        if (system::SharedLibrary(name.c_str())(getBase, "OrtGetApiBase") &&
            isNewEnough(*getBase())) {
            return name;
        }
    }
    return std::nullopt;
}

} // namespace

const std::optional<std::filesystem::path>& systemRuntime() {
    static const std::optional<std::filesystem::path> name = findRuntime();
    return name;
}

} // namespace sonomorph::inference
