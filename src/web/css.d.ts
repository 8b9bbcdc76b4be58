/** The build gathers every style sheet that the page imports into app.css. */
declare module "*.css" {}
