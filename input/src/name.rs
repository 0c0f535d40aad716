//! Normalises column names and unit spellings for comparison.

/// Reduces a name to its lower-case letters, digits and `%`, so that different spellings compare
/// equal.
///
/// `µ` becomes `u`, and superscripts such as `³` become plain digits.
///
/// # Examples
///
/// ```
/// use fogtab_input::header_key;
///
/// assert_eq!(header_key("Visibility (km)"), header_key("visibility_km"));
/// assert_eq!(header_key("LWC [g/m³]"), "lwcgm3");
/// ```
pub fn header_key(name: &str) -> String {
    let normalise = |c: char| match c {
        'µ' | 'μ' => Some('u'),
        '²' => Some('2'),
        '³' => Some('3'),
        '¹' => Some('1'),
        '℃' => Some('c'),
        '℉' => Some('f'),
        'º' => None,
        _ => (c.is_alphanumeric() || c == '%').then_some(c),
    };
    if name.is_ascii() {
        return name.chars().map(|c| c.to_ascii_lowercase()).filter_map(normalise).collect();
    }
    name.chars().flat_map(char::to_lowercase).filter_map(normalise).collect()
}
