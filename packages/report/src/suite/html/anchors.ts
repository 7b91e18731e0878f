import { type CaseResult, hasDetails } from '../report.js';

export const rowId = ({ number }: CaseResult) => `case-${number}`;
export const detailsId = ({ number }: CaseResult) => `details-${number}`;

/** Leads to all that the page says of a case. */
export const linkTo = (result: CaseResult) => `#${hasDetails(result) ? detailsId(result) : rowId(result)}`;
