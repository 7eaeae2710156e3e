namespace PromptGen.Compiler.Functions;

/// <summary>The helpers of Handlebars and Dotprompt that are functions.</summary>
internal static class HandlebarsFunctions
{
    public static readonly FunctionSymbol Json = CommonFunctions.Json with
    {
        RuntimeName = "_json_js",
        Direct = new DirectForm.Method("PromptText.JavaScriptJson"),
    };

    /// <summary>The test of an <c>if</c> with <c>includeZero</c>.</summary>
    public static readonly FunctionSymbol IsTrueOrZero = new(
        "if",
        [new Parameter("value", ParameterKind.Tested)],
        Returns.Bool
    )
    {
        RuntimeName = "_true_or_zero_js",
    };
}
