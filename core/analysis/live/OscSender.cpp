#include "core/analysis/live/OscSender.h"

#include <lo/lo.h>

#include <charconv>

namespace sonomorph::live {
namespace {

/// Seconds since 1900, and their fraction in 32 bits.
lo_timetag timeTagOf(std::chrono::system_clock::time_point time) {
    constexpr std::int64_t secondsBefore1970 = 2'208'988'800;
    constexpr std::int64_t billion = 1'000'000'000;
    const std::int64_t ns = std::chrono::nanoseconds(time.time_since_epoch()).count();
    return {static_cast<std::uint32_t>(ns / billion + secondsBefore1970),
            static_cast<std::uint32_t>((ns % billion << 32) / billion)};
}

} // namespace

Result<OscSender> OscSender::to(std::string_view target) {
    const std::size_t colon = target.rfind(':');
    const std::string_view digits = colon == std::string_view::npos ? "" : target.substr(colon + 1);
    std::uint16_t port = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), port);
    if (colon == 0 || error != std::errc{} || end != digits.end() || port == 0) {
        return Failure{"takes HOST:PORT, such as 127.0.0.1:9000, not '" + std::string(target) +
                       "'"};
    }
    lo_address address =
        lo_address_new(std::string(target.substr(0, colon)).c_str(), std::to_string(port).c_str());
    if (address == nullptr) {
        throw std::bad_alloc();
    }
    return OscSender(
        {address, [](void* owned) { lo_address_free(static_cast<lo_address>(owned)); }});
}

std::optional<Failure> OscSender::send(const LiveRecord& record,
                                       std::chrono::system_clock::time_point time) {
    const std::unique_ptr<std::remove_pointer_t<lo_bundle>, void (*)(lo_bundle)> bundle(
        lo_bundle_new(timeTagOf(time)), lo_bundle_free_recursive);
    const auto add = [&](std::string_view name, std::span<const float> values) {
        lo_message message = lo_message_new();
        for (const float value : values) {
            lo_message_add_float(message, value);
        }
        lo_bundle_add_message(bundle.get(), path_.assign("/sonomorph/").append(name).c_str(),
                              message);
    };
    add("time_s", std::array{static_cast<float>(record.timeS())});
    for (const LiveRecord::Field& field : record.fields()) {
        add(field.name, field.values);
    }
    auto* const address = static_cast<lo_address>(address_.get());
    if (lo_send_bundle(address, bundle.get()) < 0) {
        const char* cause = lo_address_errstr(address);
        return Failure{cause != nullptr ? cause : "unknown cause"};
    }
    return std::nullopt;
}

} // namespace sonomorph::live
