// Stands for old versions of the libraries that are loaded at run time. It only tells its version.

#include <cstdlib>

namespace {

struct OrtApiBase {
    void* (*getApi)(unsigned version);
    const char* (*getVersion)();
};

} // namespace

// NOLINTBEGIN(readability-identifier-naming): the libraries' own names
extern "C" {

unsigned avformat_version() {
    return 58U << 16U | 76U << 8U;
}

const OrtApiBase* OrtGetApiBase() {
    static const OrtApiBase base{[](unsigned /*version*/) -> void* { std::abort(); },
                                 [] { return "1.15.1"; }};
    return &base;
}

void* curl_easy_init() {
    static int handle = 0;
    return &handle;
}

int curl_easy_setopt() {
    constexpr int unknownOption = 48;
    return unknownOption;
}

int curl_easy_perform() {
    std::abort();
}

void curl_easy_cleanup() {}
}
// NOLINTEND(readability-identifier-naming)
