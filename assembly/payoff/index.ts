export * from "./shapley";
