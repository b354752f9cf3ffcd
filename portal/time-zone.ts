export const TIME_ZONE = "Europe/Berlin";
