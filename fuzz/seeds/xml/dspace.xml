<dublin_core schema="dc"><dcvalue element="title" qualifier="none" language="en">Mill</dcvalue><dcvalue element="date" qualifier="issued">1985</dcvalue></dublin_core>
