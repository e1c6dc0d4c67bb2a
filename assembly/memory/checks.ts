/** Whether this build keeps its assertions. It guards the checks that take more than one `assert`. */
export const IS_CHECKED: bool = !ASC_NO_ASSERT;
