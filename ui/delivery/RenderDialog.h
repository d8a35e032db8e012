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

/// Asks how sounds are to be rendered, and renders them. The window stays in use meanwhile, and
/// closing this stops the work.
class RenderDialog : public QDialog {
    Q_OBJECT

public:
    /// Adds what the player is set to, to a preset's recipe.
    using Adjustment = std::function<rendering::Recipe(rendering::Recipe)>;

    RenderDialog(db::ClipChoice choice, Presets& presets, Adjustment adjust,
                 std::filesystem::path folder, QWidget* parent);

    bool isIdle() const { return jobs_.isIdle(); }

signals:
    void rendered(std::size_t files, const std::filesystem::path& folder);

private:
    QLayout* makePresetRow();
    QLayout* makeFolderRow();
    const std::vector<rendering::Clip>& clips() const;
    void showPresets();
    void showOutlook();
    void start();
    void finish(std::size_t files, std::size_t wanted, const QStringList& remarks);

    db::ClipChoice choice_;
    std::vector<rendering::Clip> asChosen_;
    std::vector<rendering::Clip> takes_;
    Presets& presets_;
    Adjustment adjust_;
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
