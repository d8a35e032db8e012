#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <variant>

namespace sonomorph {

/// Why an input could not be used, in words for the user.
struct Failure {
    std::string reason;
};

/// A value, or the reason that there is none. For bad input; a broken environment throws.
template <class Value>
class [[nodiscard]] Result {
public:
    Result(Value value) : content_(std::move(value)) {}
    Result(Failure failure) : content_(std::move(failure)) {}

    explicit operator bool() const { return std::holds_alternative<Value>(content_); }

    Value& operator*() { return std::get<Value>(content_); }
    const Value& operator*() const { return std::get<Value>(content_); }
    Value* operator->() { return &**this; }
    const Value* operator->() const { return &**this; }

    const Failure& failure() const { return std::get<Failure>(content_); }

private:
    std::variant<Value, Failure> content_;
};

/// The value of a result. Its failure is thrown, to be reported where the job began.
template <class Value>
Value orFail(Result<Value> result) {
    if (!result) {
        throw std::runtime_error(result.failure().reason);
    }
    return std::move(*result);
}

} // namespace sonomorph
