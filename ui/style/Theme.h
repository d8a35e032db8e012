#pragma once

#include "core/analysis/morphology/Profile.h"

#include <QColor>

namespace sonomorph::ui {

enum class Theme { Dark, Light };

/// The colours of a theme, by purpose.
struct Colours {
    QColor canvas; ///< behind lists and drawings
    QColor panel;
    QColor control;
    QColor hover;
    QColor selection;
    QColor text;
    QColor faint; ///< secondary text
    QColor wave;
    QColor accent;
    QColor warning;
    morphology::PerProfile<QColor> profile;
};

const Colours& coloursOf(Theme theme);

/// Styles the whole application.
void applyTheme(Theme theme);

Theme currentTheme();

/// The colours of the current theme. Read them when painting, so that a change of theme shows.
const Colours& colours();

QColor translucent(QColor colour, float opacity);

} // namespace sonomorph::ui
