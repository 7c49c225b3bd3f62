
-- Every `if` below decides its condition in one way, so that equal conditions give equal terms.
attribute [local instance 2000] Classical.propDecidable
attribute [local instance 3000] instDecidableEqBool
