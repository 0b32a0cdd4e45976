import type { Severity } from "@babylon-portals/core";
import { tokens } from "@fluentui/react-components";
import { ErrorCircleFilled, InfoFilled, WarningFilled } from "@fluentui/react-icons";
import type { ReactElement } from "react";

const ICONS: Record<Severity, ReactElement> = {
  error: <ErrorCircleFilled color={tokens.colorStatusDangerForeground1} />,
  warning: <WarningFilled color={tokens.colorStatusWarningForeground1} />,
  info: <InfoFilled color={tokens.colorNeutralForeground3} />,
};

export function SeverityIcon({ severity }: { severity: Severity }): ReactElement {
  return ICONS[severity];
}
