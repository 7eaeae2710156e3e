namespace PromptGen.Compiler.Functions;

/// <summary>The functions that binding itself calls. No template can name them, and each call is given its type.</summary>
internal static class RuntimeFunctions
{
    private const string OwnRules = "its own format's rules for truth, equality or printing";
    private const string OpenLoop = "a loop over a dictionary or a value of type any";

    public static readonly FunctionSymbol Member = Of("_member", "a member or item that is looked up at run time");
    public static readonly FunctionSymbol Record = Of("_record", "an object built in the template");
    public static readonly FunctionSymbol Instant = Of("_instant", "a comparison of dates");
    public static readonly FunctionSymbol Same = Of("_same", OwnRules);
    public static readonly FunctionSymbol Append = Of("array.add", "a filtered loop");

    /// <summary>The first operand if it is true, and else the second.</summary>
    public static readonly FunctionSymbol OrElse = Of("_py_or", "the operator 'or'");

    /// <summary>The first operand if it is false, and else the second.</summary>
    public static readonly FunctionSymbol AndThen = Of("_py_and", "the operator 'and'");

    /// <summary>A list's items, or a dictionary's entries.</summary>
    public static readonly FunctionSymbol Items = Of("_items", OpenLoop);

    /// <summary>Entries, with a list's indexes as their keys.</summary>
    public static readonly FunctionSymbol Entries = Of("_each", OpenLoop);

    /// <summary>A list's items, or any other true value as the only item.</summary>
    public static readonly FunctionSymbol Contexts = Of("_contexts", OpenLoop);

    public static readonly FunctionSymbol JavaScriptTruth = Of("_true_js", OwnRules);
    public static readonly FunctionSymbol JavaScriptText = Of("_print_js", OwnRules);
    public static readonly FunctionSymbol PythonText = Of("_print_py", OwnRules);
    public static readonly FunctionSymbol PythonItems = Of("_py_list", OpenLoop);

    private static FunctionSymbol Of(string name, string construct) =>
        new(name, [], Returns.Any) { Construct = construct };
}
