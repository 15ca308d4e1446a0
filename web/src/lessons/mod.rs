//! The lessons, in a card above the property.

use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub on_close: Callback<()>,
}

#[function_component]
pub fn Lessons(_: &Props) -> Html {
    Html::default()
}
