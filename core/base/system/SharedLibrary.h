#pragma once

namespace sonomorph::system {

/// A library that is loaded at run time, and stays loaded.
class SharedLibrary {
public:
    /// Takes a path, or a name as Linux has it, "libcurl.so.4", from which Windows' names follow.
    explicit SharedLibrary(const char* fileName);

    /// Sets `function` to the one of that name. False if it or the whole library is missing.
    template <class Function>
    bool operator()(Function*& function, const char* name) const {
        function = reinterpret_cast<Function*>(addressOf(name));
        return function != nullptr;
    }

private:
    void* addressOf(const char* name) const;

    void* handle_;
};

} // namespace sonomorph::system
