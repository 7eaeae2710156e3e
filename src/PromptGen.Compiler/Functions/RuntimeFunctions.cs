namespace PromptGen.Compiler.Functions;

/// <summary>The functions that binding itself calls. No template can name them, and each call is given its type.</summary>
internal static class RuntimeFunctions
{
    public static readonly FunctionSymbol Member = LookUp("_member");

    /// <summary>As <see cref="Member"/>, but a dictionary has only its keys, and no <c>size</c>.</summary>
    public static readonly FunctionSymbol Entry = LookUp("_entry");

    /// <summary>As <see cref="Entry"/>, but no index counts from the end.</summary>
    public static readonly FunctionSymbol JavaScriptEntry = LookUp("_entry_js");

    /// <summary>As <see cref="Entry"/>, and with C#'s <c>Count</c>, <c>Length</c> and parts of a date.</summary>
    public static readonly FunctionSymbol Property = LookUp("_entry_cs");

    public static readonly FunctionSymbol Record = Of("_record");
    public static readonly FunctionSymbol Instant = Of("_instant");
    public static readonly FunctionSymbol Same = Of("_same");
    public static readonly FunctionSymbol NewList = Of("_new_list");

    /// <summary>Adds an item to a <see cref="NewList"/> in place, and gives the list.</summary>
    public static readonly FunctionSymbol Append = Of("_append");

    public static readonly FunctionSymbol IsList = Of("_is_list");

    /// <summary>One of Scriban's operators, given by its symbol between the operands.</summary>
    public static readonly FunctionSymbol Operate = Of("_operate") with
    {
        Direct = new DirectForm.None(),
        Construct = "an operator on a date or a value of type any",
    };

    /// <summary>Scriban's <c>==</c> for values of type any.</summary>
    public static readonly FunctionSymbol Equal = Of("_equal");

    /// <summary>Tests a value, and keeps it for <see cref="Held"/>.</summary>
    public static readonly FunctionSymbol Hold = Of("_hold");

    public static readonly FunctionSymbol Held = Of("_held");

    /// <summary>A <c>TimeSpan</c>, which a template holds as text, as something to calculate with.</summary>
    public static readonly FunctionSymbol Duration = Of("_duration");

    /// <summary>A list's items, or a dictionary's entries.</summary>
    public static readonly FunctionSymbol Items = Of("_items");

    /// <summary>Entries, with a list's indexes as their keys.</summary>
    public static readonly FunctionSymbol Entries = Of("_each");

    /// <summary>A list's items, or any other true value as the only item.</summary>
    public static readonly FunctionSymbol Contexts = Of("_contexts");

    /// <summary>As <see cref="Contexts"/>, but 0 and empty text are false too.</summary>
    public static readonly FunctionSymbol TrueContexts = Of("_true_contexts");

    /// <summary>Whether a value is anything but null, false or an empty list.</summary>
    public static readonly FunctionSymbol Opens = Of("_opens_js");

    public static readonly FunctionSymbol JavaScriptTruth = Of("_true_js");
    public static readonly FunctionSymbol JavaScriptText = Printer(
        "_print_js",
        new DirectForm.Method("PromptText.JavaScript")
    );
    public static readonly FunctionSymbol PythonText = Printer("_print_py", new DirectForm.PythonText());

    public static readonly FunctionSymbol PythonItems = Of("_py_list");

    /// <summary>A text that says how far what is printed after it is trusted.</summary>
    public static readonly FunctionSymbol Edge = new("_edge", [Parameter.Whole("trust")], Returns.Text)
    {
        Direct = new DirectForm.Method("PromptWriter.Edge"),
    };

    /// <summary>A value with its trust, for joining it with markup.</summary>
    public static readonly FunctionSymbol Marked = Of("_marked") with { Direct = new DirectForm.OfWriter("Marked") };

    /// <summary>A value whose <see cref="Marked"/> parts can no longer change its markup.</summary>
    public static readonly FunctionSymbol Guarded = Of("_guarded") with { Direct = new DirectForm.OfWriter("Guarded") };

    /// <summary>The reply's schema, where it has the choices of the call.</summary>
    public static readonly FunctionSymbol OutputSchema = new("_output_schema", [], Returns.Text)
    {
        Direct = new DirectForm.OfWriter("OutputSchema"),
    };

    private static FunctionSymbol Of(string name) => new(name, [], Returns.Any);

    private static FunctionSymbol LookUp(string name) => Of(name) with { Direct = new DirectForm.LookUp() };

    private static FunctionSymbol Printer(string name, DirectForm form) =>
        new(name, [Parameter.Printable("value")], Returns.Text) { Direct = form };
}
