#pragma once

#include <utility>

namespace sonomorph {

void callAtThreadExit(void (*function)(void*), void* argument);

/// Creates a value that lasts as long as the calling thread, for a `thread_local` reference. MinGW
/// frees a `thread_local` object before it runs the destructor, so such objects must not have one.
template <class Value, class... Arguments>
Value& newForThisThread(Arguments&&... arguments) {
    auto* const value = new Value(std::forward<Arguments>(arguments)...);
    callAtThreadExit([](void* made) { delete static_cast<Value*>(made); }, value);
    return *value;
}

} // namespace sonomorph
