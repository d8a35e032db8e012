#pragma once

#include <filesystem>
#include <stdexcept>

namespace sonomorph::db {

/// A library cannot be read or written. The message names the file, the cause and the remedy.
class LibraryError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A LibraryError that `recoverLibrary` can repair.
class DamagedLibrary : public LibraryError {
public:
    explicit DamagedLibrary(const std::filesystem::path& file,
                            const std::string& fault = "is damaged",
                            const std::string& firstStep = "keep it, and")
        : LibraryError("the library " + file.string() + " " + fault + "; " + firstStep +
                       " run 'sonomorph-cli recover' to save your tags and all else that is left") {
    }
};

} // namespace sonomorph::db
