#include "core/models/installation/Download.h"

#include "core/base/system/SharedLibrary.h"

#define CURL_DISABLE_TYPECHECK
#include <curl/curl.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

namespace sonomorph::installation {
namespace {

/// Loaded when needed, since it brings thirty libraries that would slow every start.
struct Curl {
    decltype(&curl_easy_init) open = nullptr;
    decltype(&curl_easy_setopt) set = nullptr;
    decltype(&curl_easy_perform) perform = nullptr;
    decltype(&curl_easy_cleanup) close = nullptr;

    bool load(const char* fileName) {
        const system::SharedLibrary find(fileName);
        return find(open, "curl_easy_init") && find(set, "curl_easy_setopt") &&
               find(perform, "curl_easy_perform") && find(close, "curl_easy_cleanup");
    }
};

struct Transfer {
    std::size_t mostBytes = 0;
    const std::function<bool(std::size_t)>* goOn = nullptr;
    std::string bytes;
};

std::size_t receive(char* data, std::size_t /*one*/, std::size_t size, void* context) {
    Transfer& transfer = *static_cast<Transfer*>(context);
    if (size > transfer.mostBytes - transfer.bytes.size()) {
        return 0;
    }
    transfer.bytes.append(data, size);
    return size;
}

int report(void* context, curl_off_t /*total*/, curl_off_t /*done*/, curl_off_t /*toSend*/,
           curl_off_t /*sent*/) {
    const Transfer& transfer = *static_cast<Transfer*>(context);
    return (*transfer.goOn)(transfer.bytes.size()) ? 0 : 1;
}

} // namespace

Result<std::string> download(const std::string& address, std::size_t mostBytes,
                             const std::function<bool(std::size_t)>& goOn) {
    constexpr long patienceS = 30;
    constexpr long mostRedirects = 10;
    Curl curl;
    // libcurl's ABI has only grown since 2006. The names differ in the TLS library that is used.
    constexpr std::array names{"libcurl.so.4", "libcurl-gnutls.so.4", "libcurl-nss.so.4"};
    if (std::ranges::none_of(names, [&](const char* name) { return curl.load(name); })) {
        return Failure{"libcurl is not installed"};
    }
    const std::unique_ptr<CURL, decltype(curl.close)> handle(curl.open(), curl.close);
    const auto set = [&](CURLoption option, auto value) {
        return curl.set(handle.get(), option, value);
    };
    Transfer transfer{mostBytes, &goOn};
    std::array<char, CURL_ERROR_SIZE> error{};
    set(CURLOPT_URL, address.c_str());
    if (set(CURLOPT_PROTOCOLS_STR, "https,http") != CURLE_OK) {
        return Failure{"libcurl is older than 7.85"};
    }
    set(CURLOPT_FOLLOWLOCATION, 1L);
    set(CURLOPT_MAXREDIRS, mostRedirects);
    set(CURLOPT_FAILONERROR, 1L);
    set(CURLOPT_NOSIGNAL, 1L);
    set(CURLOPT_CONNECTTIMEOUT, patienceS);
    set(CURLOPT_LOW_SPEED_LIMIT, 1L);
    set(CURLOPT_LOW_SPEED_TIME, patienceS);
    set(CURLOPT_USERAGENT, "Sonomorph/" SONOMORPH_VERSION);
    set(CURLOPT_ERRORBUFFER, error.data());
    set(CURLOPT_WRITEFUNCTION, receive);
    set(CURLOPT_WRITEDATA, &transfer);
    set(CURLOPT_XFERINFOFUNCTION, report);
    set(CURLOPT_XFERINFODATA, &transfer);
    set(CURLOPT_NOPROGRESS, 0L);
    if (const char* const certificates = std::getenv("SSL_CERT_FILE")) {
        set(CURLOPT_CAINFO, certificates);
    }
    switch (curl.perform(handle.get())) {
    case CURLE_OK:
        return std::move(transfer.bytes);
    case CURLE_WRITE_ERROR:
        return Failure{"the server sent more than the file holds"};
    case CURLE_PARTIAL_FILE:
        return Failure{"the download was cut off"};
    default:
        return Failure{error.data()};
    }
}

} // namespace sonomorph::installation
