#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <string_view>

// Unbuffered access to the standard streams. Every wait has a timeout, and a signal ends it early.

namespace sonomorph::system {

bool inputIsTerminal();

/// Reads the available bytes and returns their count; none at end of input. Throws on an error.
std::optional<std::size_t> readInput(std::span<char> bytes, std::chrono::milliseconds patience);

/// Writes as much as fits and returns the count; none if the reader has gone, which an empty text
/// also tests. Pipe writes of up to 4 kB are atomic. Throws on other errors.
std::optional<std::size_t> writeOutput(std::string_view text, std::chrono::milliseconds patience);

/// Whether a line can be written to standard error without waiting.
bool errorsHaveRoom();

/// Makes a write to a closed pipe fail, rather than end the program.
void surviveClosedPipes();

} // namespace sonomorph::system
