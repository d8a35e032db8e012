#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <string_view>

// The standard streams, unbuffered and with a limit to every wait. A signal ends a wait early.

namespace sonomorph::system {

bool inputIsTerminal();

/// Reads what has come and returns its size; none at the end. Throws if it cannot be read.
std::optional<std::size_t> readInput(std::span<char> bytes, std::chrono::milliseconds patience);

/// Writes as much as there is room for and returns its size; none if the reader has gone, which
/// an empty text asks too. Up to 4 kB go into a pipe whole or not at all. Throws on other errors.
std::optional<std::size_t> writeOutput(std::string_view text, std::chrono::milliseconds patience);

/// Whether a line can be written to standard error without waiting.
bool errorsHaveRoom();

/// Makes a write to a closed pipe fail, rather than end the program.
void surviveClosedPipes();

} // namespace sonomorph::system
