(* For each statement X about the paper, the theorem X_holds. *)

From SubKnap Require Export BridgeAlpha BridgeCurvature BridgeGuarantees BridgeTightness Figure4.
