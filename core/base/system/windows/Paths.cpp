#include "core/base/system/Paths.h"

#include "core/base/system/windows/Win32.h"

#include <algorithm>

namespace sonomorph::system {
namespace {

/// With slashes, and without the prefix of an extended path.
std::wstring plainForm(std::wstring text) {
    std::ranges::replace(text, L'\\', L'/');
    if (text.starts_with(L"//?/UNC/")) {
        return text.erase(1, 6);
    }
    return text.starts_with(L"//?/") ? text.substr(4) : text;
}

/// The length of "C:/" or "//server/share"; 0 if the path begins with neither.
std::size_t rootLength(std::wstring_view plain) {
    if (plain.size() > 2 && plain.starts_with(L"//")) {
        const std::size_t share = std::min(plain.find(L'/', 2), plain.size() - 1);
        return std::min(plain.find(L'/', share + 1), plain.size());
    }
    return plain.size() >= 3 && plain.substr(1, 2) == L":/" ? 3 : 0;
}

/// Wraps the Win32 calls that return the required size when the buffer is too small.
template <class Fill>
std::wstring filledBy(const Fill& fill) {
    std::wstring text(MAX_PATH, L'\0');
    DWORD length = fill(text.data(), MAX_PATH);
    if (length >= MAX_PATH) {
        text.resize(length + 1);
        length = fill(text.data(), length + 1);
    }
    text.resize(length < text.size() ? length : 0);
    return text;
}

} // namespace

std::string textOf(const std::filesystem::path& path) {
    std::string text = win32::utf8(path.native());
    std::ranges::replace(text, '\\', '/');
    return text;
}

std::filesystem::path pathOf(std::string_view text) {
    return win32::wide(text);
}

bool isAbsolute(const std::filesystem::path& path) {
    return rootLength(plainForm(path.native())) > 0;
}

/// Windows drops dots and spaces at the end of a name, so it is asked only for the root.
std::filesystem::path absolutePath(const std::filesystem::path& path) {
    std::wstring text = plainForm(path.native());
    if (rootLength(text) == 0) {
        const bool hasDrive = text.size() >= 2 && text[1] == L':';
        const std::size_t lead = hasDrive ? 2 : (text.starts_with(L'/') ? 1 : 0);
        const std::wstring start = text.substr(0, lead) + L'.';
        text = plainForm(filledBy([&start](wchar_t* buffer, DWORD size) {
                   return ::GetFullPathNameW(start.c_str(), size, buffer, nullptr);
               })) +
               L'/' + text.substr(lead);
    }
    const std::size_t root = rootLength(text);
    std::wstring clean = text.substr(0, root);
    if (clean.ends_with(L":/")) {
        ::CharUpperBuffW(clean.data(), 1);
    }
    for (std::size_t first = root, end = 0; first < text.size(); first = end + 1) {
        end = std::min(text.find(L'/', first), text.size());
        const std::wstring_view step = std::wstring_view(text).substr(first, end - first);
        if (step == L".." && clean.size() > root) {
            clean.resize(std::max(clean.rfind(L'/'), root));
        } else if (!step.empty() && step != L"." && step != L"..") {
            clean.append(clean.ends_with(L'/') ? L"" : L"/").append(step);
        }
    }
    return clean;
}

std::filesystem::path realPath(const std::filesystem::path& path) {
    const std::wstring whole = absolutePath(path).native();
    const std::size_t root = rootLength(whole);
    for (std::size_t end = whole.size(); root > 0;
         end = std::max(whole.rfind(L'/', end - 1), root)) {
        if (const FileHandle file = win32::open(whole.substr(0, end), 0)) {
            const std::wstring real = plainForm(filledBy([&file](wchar_t* buffer, DWORD size) {
                return ::GetFinalPathNameByHandleW(file.get(), buffer, size, 0);
            }));
            // Some drives cannot report a final path.
            return absolutePath(rootLength(real) == 0 ? whole : real + L'/' + whole.substr(end));
        }
        if (end == root) {
            break;
        }
    }
    return whole;
}

} // namespace sonomorph::system
