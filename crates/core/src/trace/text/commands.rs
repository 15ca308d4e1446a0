//! MonPoly's commands, such as `>get_pos<`. They steer that monitor, and are no events.

use super::scan::Scanner;

/// MonPoly reads nothing after these.
const STOPS: [&str; 3] = ["terminate", "print_and_exit", "save_and_exit"];

impl Scanner<'_> {
    /// Skips the commands that start here and the blanks after them. `false` if there is none.
    pub fn skip_commands(&mut self) -> bool {
        let start = self.at;
        while let Some((name, length)) = command(&self.text[self.at..]) {
            let lines = self.text[self.at..][..length].matches('\n').count();
            (self.at, self.line) = (self.at + length, self.line + lines as u64);
            self.has_passed_stop |= STOPS.contains(&name);
            self.skip_blanks();
            while self.eat(b';') {
                self.skip_blanks();
            }
        }
        self.at > start
    }
}

/// The name and the length of the command that `text` starts with.
fn command(text: &str) -> Option<(&str, usize)> {
    let inside = text.strip_prefix('>')?.trim_start();
    let after_name = inside.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '_');
    let name = &inside[..inside.len() - after_name.len()];
    // One that is never closed must not swallow the records after it.
    let end = after_name.find(['<', '>', '@'])?;
    let after = after_name[end..].strip_prefix('<').filter(|_| !name.is_empty())?;
    Some((name, text.len() - after.len()))
}
