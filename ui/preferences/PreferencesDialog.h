#pragma once

#include "ui/preferences/GeneralPage.h"
#include "ui/preferences/KeyMap.h"

#include <QDialog>

namespace sonomorph::ui {

class PreferencesDialog : public QDialog {
    Q_OBJECT

public:
    enum class Page { General, Keys };

    PreferencesDialog(const GeneralPage::Subjects& subjects, KeyMap& keys, Page first,
                      QWidget* parent);
};

} // namespace sonomorph::ui
