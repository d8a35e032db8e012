#pragma once

#include "db/engine/history/FactText.h"

#include <QStringList>

#include <span>

namespace sonomorph::ui {

/// A line for each of the first few overridden values, and one that counts the rest of `total`.
QStringList conflictLines(std::span<const db::Conflict> conflicts, std::size_t total);

} // namespace sonomorph::ui
