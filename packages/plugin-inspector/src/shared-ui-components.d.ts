// The Inspector's declarations re-export these modules from a package that is not published, though its
// bundle holds them all. Only what is used here is declared, and none of it may reach `index.ts`'s exports.

declare module "@babylonjs/shared-ui-components/modularTool/modularity/serviceDefinition.js" {
  export type IService<Identity extends symbol> = { readonly identity?: Identity };
}

declare module "@babylonjs/shared-ui-components/modularTool/components/extensibleAccordion.js" {
  import type { ComponentType, ReactElement } from "react";

  export interface DynamicAccordionSection {
    identity: string;
    order?: number;
    collapseByDefault?: boolean;
  }
  export interface DynamicAccordionSectionContent<Context> {
    key: string;
    section: string;
    order?: number;
    component: ComponentType<{ context: Context }>;
  }
  export function ExtensibleAccordion<Context>(props: {
    sections: readonly DynamicAccordionSection[];
    sectionContent: readonly DynamicAccordionSectionContent<Context>[];
    context: Context;
  }): ReactElement;
}

declare module "@babylonjs/shared-ui-components/modularTool/services/shellService.js" {
  import type { IDisposable } from "@babylonjs/core/scene.js";
  import type { ComponentType } from "react";

  interface Placement {
    key: string;
    order?: number;
    horizontalLocation: "left" | "right";
    verticalLocation: "top" | "bottom";
    teachingMoment?: false;
  }
  export const ShellServiceIdentity: unique symbol;
  export interface IShellService {
    addSidePane(
      pane: Placement & { title: string; icon: ComponentType; content: ComponentType },
    ): IDisposable;
    readonly sidePanes: readonly { readonly key: string; select(): void }[];
    addToolbarItem(item: Placement & { component: ComponentType }): IDisposable;
  }
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/button.js" {
  import type { FluentIcon } from "@fluentui/react-icons";
  import type { FC } from "react";

  export const Button: FC<{
    label?: string;
    title?: string;
    icon?: FluentIcon;
    appearance?: "subtle" | "transparent" | "primary" | "secondary";
    disabled?: boolean;
    onClick: () => void;
  }>;
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/uploadButton.js" {
  import type { FC } from "react";

  export const UploadButton: FC<{
    label: string;
    title?: string;
    accept: string;
    onUpload: (files: FileList) => void;
  }>;
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/primitive.js" {
  export interface PrimitiveProps<Value> {
    value: Value;
    onChange: (value: Value) => void;
    disabled?: boolean;
    className?: string;
  }
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/spinButton.js" {
  import type { FC } from "react";
  import type { PrimitiveProps } from "@babylonjs/shared-ui-components/fluent/primitives/primitive.js";

  export const SpinButton: FC<PrimitiveProps<number> & { step?: number; unit?: string }>;
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/slider.js" {
  import type { FC } from "react";
  import type { PrimitiveProps } from "@babylonjs/shared-ui-components/fluent/primitives/primitive.js";

  export const Slider: FC<PrimitiveProps<number> & { min: number; max: number; step: number }>;
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/switch.js" {
  import type { FC } from "react";
  import type { PrimitiveProps } from "@babylonjs/shared-ui-components/fluent/primitives/primitive.js";

  export const Switch: FC<PrimitiveProps<boolean>>;
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/dropdown.js" {
  import type { FC } from "react";
  import type { PrimitiveProps } from "@babylonjs/shared-ui-components/fluent/primitives/primitive.js";

  export const StringDropdown: FC<
    PrimitiveProps<string> & { options: readonly { label: string; value: string }[] }
  >;
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/toast.js" {
  export function useToast(): { showToast: (message: string) => void };
}

declare module "@babylonjs/shared-ui-components/fluent/hoc/propertyLines/propertyLine.js" {
  import type { FC, PropsWithChildren, ReactElement } from "react";

  export const PropertyLine: FC<
    PropsWithChildren<{ label: string; description?: string; expandedContent?: ReactElement }>
  >;
}

declare module "@babylonjs/shared-ui-components/fluent/hoc/propertyLines/textPropertyLine.js" {
  import type { FC } from "react";

  export const TextPropertyLine: FC<{ label: string; value: string; description?: string }>;
}
