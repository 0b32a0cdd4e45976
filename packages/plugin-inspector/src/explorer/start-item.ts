/** The one row of "Rooms and Portals" in a level that has none, as the Inspector hides a section with no rows. */
export class StartItem {}
