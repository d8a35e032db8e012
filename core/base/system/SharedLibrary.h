#pragma once

namespace sonomorph::system {

/// A library that is loaded at run time, and stays loaded.
class SharedLibrary {
public:
    /// Takes a path, or a Linux name such as "libcurl.so.4", from which the DLL names are derived.
    explicit SharedLibrary(const char* fileName);

    /// Looks up the symbol `name` into `function`. False if the symbol or the library is missing.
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
