addEventListener("waymark:failure", (event) => {
  event.preventDefault();
  const { message, status } = (event as CustomEvent<{ message: string; status?: number }>).detail;
  document.title = `${status ?? ""} ${message}`;
});
