//! The syntax reference, in the help dialog.

use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub on_close: Callback<()>,
}

#[function_component]
pub fn Reference(_: &Props) -> Html {
    Html::default()
}
