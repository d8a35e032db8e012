#pragma once

#include "core/base/Result.h"
#include "core/base/system/FileHandle.h"

#include <cstdint>
#include <filesystem>
#include <optional>

namespace sonomorph::system {

/// A file that gets its name only when it is whole, and never one that is taken. Until then it has
/// none, so not even a crash leaves it behind; where a drive cannot do that, it has a hidden one.
class NewFile {
public:
    /// Makes the folder if need be.
    static Result<NewFile> createIn(const std::filesystem::path& folder);

    NewFile(NewFile&& other) noexcept;
    NewFile& operator=(NewFile&&) = delete;
    ~NewFile();

    std::optional<Failure> writeAt(std::uint64_t offset, std::string_view bytes);

    /// False if something has that name already; another can then be tried.
    Result<bool> publishAs(const std::filesystem::path& path);

private:
    /// `hidden` is the name for it meanwhile, if it must have one.
    static Result<NewFile> openIn(const std::filesystem::path& folder,
                                  std::filesystem::path hidden);
    NewFile(FileHandle file, std::filesystem::path folder, std::filesystem::path hidden);

    FileHandle file_;
    std::filesystem::path folder_;
    std::filesystem::path hidden_;
};

} // namespace sonomorph::system
