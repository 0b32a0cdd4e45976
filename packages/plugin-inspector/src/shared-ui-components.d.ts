// The Inspector's declarations re-export these modules from a package that is not published, though its
// bundle holds them all. Only what is used here is declared, and none of it may reach `index.ts`'s exports.

declare module "@babylonjs/shared-ui-components/modularTool/modularity/serviceDefinition.js" {
  export type IService<Identity extends symbol> = { readonly identity?: Identity };
}

declare module "@babylonjs/shared-ui-components/modularTool/components/extensibleAccordion.js" {
  export interface DynamicAccordionSection {
    identity: string;
    order?: number;
    collapseByDefault?: boolean;
  }
  export interface DynamicAccordionSectionContent<Context> {
    key: string;
    section: string;
    order?: number;
    component: import("react").ComponentType<{ context: Context }>;
  }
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
    addToolbarItem(item: Placement & { component: ComponentType }): IDisposable;
  }
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/accordion.js" {
  import type { FC, PropsWithChildren } from "react";

  export const Accordion: FC<PropsWithChildren>;
  export const AccordionSection: FC<PropsWithChildren<{ title: string; collapseByDefault?: boolean }>>;
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/button.js" {
  export const Button: import("react").FC<{
    label?: string;
    title?: string;
    icon?: import("@fluentui/react-icons").FluentIcon;
    appearance?: "subtle" | "transparent" | "primary" | "secondary";
    disabled?: boolean;
    onClick: () => void;
  }>;
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/uploadButton.js" {
  export const UploadButton: import("react").FC<{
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
  import type { PrimitiveProps } from "@babylonjs/shared-ui-components/fluent/primitives/primitive.js";

  export const SpinButton: import("react").FC<PrimitiveProps<number> & { step?: number; unit?: string }>;
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/slider.js" {
  import type { PrimitiveProps } from "@babylonjs/shared-ui-components/fluent/primitives/primitive.js";

  export const Slider: import("react").FC<
    PrimitiveProps<number> & { min: number; max: number; step: number }
  >;
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/switch.js" {
  import type { PrimitiveProps } from "@babylonjs/shared-ui-components/fluent/primitives/primitive.js";

  export const Switch: import("react").FC<PrimitiveProps<boolean>>;
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/textInput.js" {
  import type { PrimitiveProps } from "@babylonjs/shared-ui-components/fluent/primitives/primitive.js";

  export const TextInput: import("react").FC<PrimitiveProps<string> & { validateOnlyOnBlur?: boolean }>;
}

declare module "@babylonjs/shared-ui-components/fluent/primitives/dropdown.js" {
  import type { PrimitiveProps } from "@babylonjs/shared-ui-components/fluent/primitives/primitive.js";

  export const StringDropdown: import("react").FC<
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
  export const TextPropertyLine: import("react").FC<{ label: string; value: string; description?: string }>;
}
