namespace PromptGen.Compiler.Functions;

/// <summary>How generated C# calls a function where its runtime name does not say it all.</summary>
internal abstract record DirectForm
{
    /// <summary>A static method in the runtime's <c>CompilerServices</c> that gives text. Each parameter's kind says how it is passed.</summary>
    public sealed record Method(string Name) : DirectForm;

    /// <summary>A static method there for a call with exactly so many arguments, which are all text.</summary>
    public sealed record OfTexts(string Name, int Count = 1) : DirectForm;

    /// <summary>A method of <c>string</c> without parameters. Null stays null.</summary>
    public sealed record TextMethod(string Name) : DirectForm;

    /// <summary>A text's <c>Length</c> or a collection's <c>Count</c>.</summary>
    public sealed record Size(bool CountsCodePoints = false) : DirectForm;

    /// <summary>The argument itself, where that is sure to be a list.</summary>
    public sealed record ListAsItIs : DirectForm;

    /// <summary>The first argument, unless it is null or empty text.</summary>
    public sealed record Default : DirectForm;

    /// <summary>As <see cref="Default"/>, for text alone.</summary>
    public sealed record TextDefault : DirectForm;

    /// <summary>The first argument, unless it is null.</summary>
    public sealed record IfNull : DirectForm;

    /// <summary>A list of texts with a separator between them, or texts one after the other.</summary>
    public sealed record Join(string UsualSeparator = "") : DirectForm;

    /// <summary>A value as Jinja prints it.</summary>
    public sealed record PythonText : DirectForm;

    /// <summary>One of Python's operators.</summary>
    public sealed record PythonOperator(string Symbol) : DirectForm;

    /// <summary>A member that is found at run time, unless it is a part of a date.</summary>
    public sealed record LookUp : DirectForm;

    /// <summary>A function of Scriban's own that the runtime has too, under the same name.</summary>
    public sealed record Module : DirectForm;

    /// <summary>A method of <c>PromptWriter</c> that takes and gives template values.</summary>
    public sealed record OfWriter(string Name) : DirectForm;

    /// <summary>Only Scriban can work it out.</summary>
    public sealed record None : DirectForm;
}
