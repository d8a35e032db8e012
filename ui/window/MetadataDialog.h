#pragma once

#include "db/store/sounds/Sounds.h"

#include <QDialog>

class QFormLayout;
class QLineEdit;

namespace sonomorph::ui {

/// Edits the metadata of one sound or many. Only what the user types in is changed.
class MetadataDialog : public QDialog {
    Q_OBJECT

public:
    using Values = std::map<std::string, std::string>;

    /// A field is prefilled if all rows have the same value for it. `rows` may be empty.
    MetadataDialog(std::size_t soundCount, std::span<const std::optional<db::SoundRow>> rows,
                   QWidget* parent);

signals:
    /// `reverts` asks for the files' own values.
    void edited(const sonomorph::ui::MetadataDialog::Values& values, bool reverts);

private:
    void addField(QFormLayout& form, const std::string& field,
                  std::span<const std::optional<db::SoundRow>> rows);

    Values typed_;
};

} // namespace sonomorph::ui
