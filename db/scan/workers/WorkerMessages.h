#pragma once

#include "core/base/system/Paths.h"
#include "core/media/rendering/Render.h"
#include "db/scan/workers/AnalysisPool.h"

#include <algorithm>
#include <tuple>

// The protocol between a program and its workers. A worker first sends its greeting. A request is a
// `Task` and its arguments, and gets one reply; empty messages before that are heartbeats. Both
// sides are of one build, so plain values go as their bytes.

namespace sonomorph::db {

/// Each comment gives the request's arguments, then the value type of the reply's `Result`.
enum class Task : std::uint8_t {
    Analyse,      ///< AnalysisJob; JobResult
    ReadMetadata, ///< a path; Metadata
    Render,       ///< RenderTask; Rendered
    Open,         ///< SoundFiles; OpenedSound. The next four concern that sound.
    Read,         ///< a number of frames; a vector of floats
    ReadExactly,  ///< the same; doubles
    Seek,         ///< a frame; true
    Warn,         ///< nothing; the source's warning
    Close,        ///< gets no reply. It also cancels a render that is under way.
};

struct OpenedSound {
    audio::AudioFormat format;
    audio::ChannelLayout layout;
    std::int64_t expectedFrames = 0;
};

/// The handshake. It differs between builds whose messages are incompatible.
std::string workerGreeting();

namespace wire {

template <class Value, class... Types>
concept AnyOf = (std::same_as<std::remove_const_t<Value>, Types> || ...);

template <class Value>
concept Plain = std::is_trivially_copyable_v<Value>;

/// Ties the members of a struct that is not trivially copyable. Structured bindings must name them
/// all, so adding a member without serialising it is a compile error.
template <class Value>
auto membersOf(Value& value) {
    using namespace rendering;
    if constexpr (AnyOf<Value, Failure>) {
        return std::tie(value.reason);
    } else if constexpr (AnyOf<Value, NamedClip>) {
        using Base = std::conditional_t<std::is_const_v<Value>, const chain::Clip, chain::Clip>;
        return std::tie(static_cast<Base&>(value), value.take, value.fields);
    } else if constexpr (AnyOf<Value, audio::SoundFiles, audio::ChannelLayout, metadata::Metadata,
                               morphology::Splitting, Fields::value_type>) {
        auto& [a, b] = value;
        return std::tie(a, b);
    } else if constexpr (AnyOf<Value, metadata::Marker, OpenedSound>) {
        auto& [a, b, c] = value;
        return std::tie(a, b, c);
    } else if constexpr (AnyOf<Value, audio::AudioFormat, RenderTask>) {
        auto& [a, b, c, d, e] = value;
        return std::tie(a, b, c, d, e);
    } else if constexpr (AnyOf<Value, Rendered>) {
        auto& [a, b, c, d, e, f] = value;
        return std::tie(a, b, c, d, e, f);
    } else if constexpr (AnyOf<Value, JobResult>) {
        auto& [a, b, c, d, e, f, g] = value;
        return std::tie(a, b, c, d, e, f, g);
    } else if constexpr (AnyOf<Value, chain::Clip>) {
        auto& [a, b, c, d, e, f, g, h, i] = value;
        return std::tie(a, b, c, d, e, f, g, h, i);
    } else if constexpr (AnyOf<Value, AnalysisJob>) {
        auto& [a, b, c, d, e, f, g, h, i, j] = value;
        return std::tie(a, b, c, d, e, f, g, h, i, j);
    } else if constexpr (AnyOf<Value, Recipe>) {
        auto& [a, b, c, d, e, f, g, h, i, j, k, l] = value;
        return std::tie(a, b, c, d, e, f, g, h, i, j, k, l);
    } else {
        static_assert(AnyOf<Value, analysis::Analysis>);
        auto& [a, b, c, d, e, f, g, h, i, j, k, l, m] = value;
        return std::tie(a, b, c, d, e, f, g, h, i, j, k, l, m);
    }
}

template <class Value>
void put(std::string& bytes, const Value& value) {
    if constexpr (Plain<Value>) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else if constexpr (AnyOf<Value, std::filesystem::path>) {
        put(bytes, system::textOf(value));
    } else if constexpr (requires { *value; }) { // an optional or a Result
        put(bytes, static_cast<bool>(value));
        if (value) {
            put(bytes, *value);
        } else if constexpr (requires { value.failure(); }) {
            put(bytes, value.failure());
        }
    } else if constexpr (std::ranges::range<Value>) {
        put(bytes, value.size());
        if constexpr (Plain<typename Value::value_type>) {
            bytes.append(reinterpret_cast<const char*>(value.data()),
                         std::span(value).size_bytes());
        } else {
            std::ranges::for_each(value, [&bytes](const auto& each) { put(bytes, each); });
        }
    } else {
        std::apply([&bytes](const auto&... each) { (put(bytes, each), ...); }, membersOf(value));
    }
}

/// Takes so many bytes off the front of a message. Throws std::out_of_range if it has fewer.
void takeBytes(std::string_view& bytes, void* destination, std::size_t size);

template <class Value>
void get(std::string_view& bytes, Value& value);

} // namespace wire

template <class... Values>
std::string pack(const Values&... values) {
    std::string bytes;
    (wire::put(bytes, values), ...);
    return bytes;
}

/// Takes the next value off the front of a message. Throws std::out_of_range if that is too short.
template <class Value>
Value unpack(std::string_view& bytes) {
    Value value = [] {
        if constexpr (std::default_initializable<Value>) {
            return Value();
        } else {
            return Failure();
        }
    }();
    wire::get(bytes, value);
    return value;
}

template <class Value>
void wire::get(std::string_view& bytes, Value& value) {
    if constexpr (Plain<Value>) {
        takeBytes(bytes, &value, sizeof value);
    } else if constexpr (AnyOf<Value, std::filesystem::path>) {
        value = system::pathOf(unpack<std::string>(bytes));
    } else if constexpr (requires { *value; }) {
        if (unpack<bool>(bytes)) {
            value = unpack<std::remove_reference_t<decltype(*value)>>(bytes);
        } else if constexpr (requires { value.failure(); }) {
            value = unpack<Failure>(bytes);
        }
    } else if constexpr (AnyOf<Value, rendering::Fields>) {
        for (auto left = unpack<std::size_t>(bytes); left > 0; --left) {
            const auto name = unpack<std::string>(bytes);
            get(bytes, value[name]);
        }
    } else if constexpr (std::ranges::range<Value>) {
        const auto size = unpack<std::size_t>(bytes);
        value.resize(std::min(size, bytes.size() + 1)); // a corrupt size must not exhaust memory
        if constexpr (Plain<typename Value::value_type>) {
            takeBytes(bytes, value.data(), std::span(value).size_bytes());
        } else {
            std::ranges::for_each(value, [&bytes](auto& each) { get(bytes, each); });
        }
    } else {
        std::apply([&bytes](auto&... each) { (get(bytes, each), ...); }, membersOf(value));
    }
}

} // namespace sonomorph::db
