#pragma once

#include "ui/delivery/Presets.h"
#include "ui/session/Records.h"

#include <QDialog>

class QCheckBox;
class QComboBox;
class QLabel;
class QPlainTextEdit;
class QProgressBar;
class QPushButton;

namespace sonomorph::ui {

class RecipeForm;

/// A modeless dialog that asks for render settings and renders. Closing it cancels the work.
class RenderDialog : public QDialog {
    Q_OBJECT

public:
    RenderDialog(db::ClipChoice choice, Presets& presets, std::filesystem::path folder,
                 QWidget* parent);

    bool isIdle() const { return jobs_.isIdle(); }

signals:
    void rendered(std::size_t files, const std::filesystem::path& folder);

private:
    QLayout* makePresetRow();
    QLayout* makeFolderRow();
    const std::vector<rendering::NamedClip>& clips() const;
    void showPresets();
    void showOutlook();
    void start();
    void finish(std::size_t files, std::size_t wanted, const QStringList& remarks);

    db::ClipChoice choice_;
    chain::Clip treatment_; ///< taken from the choice, and shown in the form on top of each preset
    std::vector<rendering::NamedClip> asChosen_;
    std::vector<rendering::NamedClip> takes_;
    Presets& presets_;
    std::filesystem::path folder_;
    QWidget* settings_;
    QComboBox* preset_;
    QCheckBox* eachTake_;
    RecipeForm* form_ = nullptr;
    QLabel* outlook_;
    QPlainTextEdit* remarks_;
    QProgressBar* progress_;
    QPushButton* render_;
    QPushButton* close_;
    JobThread jobs_;
};

} // namespace sonomorph::ui
