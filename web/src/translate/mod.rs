//! The Translate tab.

use yew::prelude::*;

#[function_component]
pub fn Translate() -> Html {
    Html::default()
}
