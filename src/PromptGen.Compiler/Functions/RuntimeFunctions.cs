namespace PromptGen.Compiler.Functions;

/// <summary>The functions that binding itself calls. No template can name them, and each call is given its type.</summary>
internal static class RuntimeFunctions
{
    private const string OwnRules = "its own format's rules for truth, equality or printing";
    private const string LookUp = "a member or item that is looked up at run time";
    private const string OpenLoop = "a loop over a dictionary or a value of type any";

    public static readonly FunctionSymbol Member = Of("_member", LookUp);

    /// <summary>As <see cref="Member"/>, but a dictionary has only its keys, and no <c>size</c>.</summary>
    public static readonly FunctionSymbol Entry = Of("_entry", LookUp);

    /// <summary>As <see cref="Entry"/>, but no index counts from the end.</summary>
    public static readonly FunctionSymbol JavaScriptEntry = Of("_entry_js", LookUp);

    /// <summary>As <see cref="Entry"/>, and with C#'s <c>Count</c>, <c>Length</c> and parts of a date.</summary>
    public static readonly FunctionSymbol Property = Of("_entry_cs", LookUp);

    public static readonly FunctionSymbol Record = Of("_record", "an object built in the template");
    public static readonly FunctionSymbol Instant = Of("_instant", "a comparison of dates");
    public static readonly FunctionSymbol Same = Of("_same", OwnRules);
    public static readonly FunctionSymbol NewList = Of("_new_list", "a filtered loop");

    /// <summary>Adds an item to a <see cref="NewList"/> in place, and gives the list.</summary>
    public static readonly FunctionSymbol Append = Of("_append", "a filtered loop");

    public static readonly FunctionSymbol IsList = Of("_is_list", OpenLoop);

    /// <summary>One of Scriban's operators, given by its symbol between the operands.</summary>
    public static readonly FunctionSymbol Operate = Of("_operate", "an operator on a date or a value of type any");

    /// <summary>Tests a value, and keeps it for <see cref="Held"/>.</summary>
    public static readonly FunctionSymbol Hold = Of("_hold", "the operator 'and' or 'or'");

    public static readonly FunctionSymbol Held = Of("_held", "the operator 'and' or 'or'");

    /// <summary>A <c>TimeSpan</c>, which a template holds as text, as something to calculate with.</summary>
    public static readonly FunctionSymbol Duration = Of("_duration", "arithmetic on a TimeSpan");

    /// <summary>A list's items, or a dictionary's entries.</summary>
    public static readonly FunctionSymbol Items = Of("_items", OpenLoop);

    /// <summary>Entries, with a list's indexes as their keys.</summary>
    public static readonly FunctionSymbol Entries = Of("_each", OpenLoop);

    /// <summary>A list's items, or any other true value as the only item.</summary>
    public static readonly FunctionSymbol Contexts = Of("_contexts", OpenLoop);

    /// <summary>As <see cref="Contexts"/>, but 0 and empty text are false too.</summary>
    public static readonly FunctionSymbol TrueContexts = Of("_true_contexts", OpenLoop);

    /// <summary>Whether a value is anything but null, false or an empty list.</summary>
    public static readonly FunctionSymbol Opens = Of("_opens_js", OwnRules);

    public static readonly FunctionSymbol JavaScriptTruth = Of("_true_js", OwnRules);
    public static readonly FunctionSymbol JavaScriptText = Printer("_print_js", "PromptText.JavaScript");
    public static readonly FunctionSymbol PythonText = Printer("_print_py", "PromptText.Python");

    /// <summary>As <see cref="PythonText"/>, but a decimal keeps its zeros. C# never works one out, so its form there is the same.</summary>
    public static readonly FunctionSymbol PythonNumber = PythonText with { RuntimeName = "_print_py_exact" };

    public static readonly FunctionSymbol PythonItems = Of("_py_list", OpenLoop);

    private static FunctionSymbol Of(string name, string construct) =>
        new(name, [], Returns.Any) { Construct = construct };

    private static FunctionSymbol Printer(string name, string method) =>
        new(name, [Parameter.Printable("value")], Returns.Text) { Direct = new DirectForm.Method(method) };
}
