<p title="ATTRIBUTE">TEXT</p><textarea>AREA</textarea>
