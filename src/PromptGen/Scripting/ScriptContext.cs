using System.Collections;
using PromptGen.CompilerServices;
using PromptGen.Values;
using Scriban;
using Scriban.Parsing;
using Scriban.Runtime;

namespace PromptGen.Scripting;

/// <summary>Scriban with PromptGen's rules for truth and printing, and none of the defaults that cut or indent output.</summary>
internal class ScriptContext : TemplateContext, IScriptOutput
{
    [ThreadStatic]
    private static ScriptContext? s_spare;

    protected ScriptContext()
        : base(ScriptFunctions.Builtins)
    {
        AutoIndent = false;
        LoopLimit = 0;
        LimitToString = 0;
        OutputLimit = 0;
        OnStringLimit = OnOutputLimit = ScriptLimitBehavior.Throw;
        NewLine = "\n";
        EnableRelaxedTargetAccess = true;
        EnableNullIndexer = true;
        RegexTimeOut = TimeSpan.FromSeconds(1);
        PushGlobal(Variables);
        PushOutput(this);
    }

    public ScriptObject Variables { get; } = [];

    public PromptWriter Writer { get; private set; } = null!;

    /// <summary>Whether a function has run that can leave state in the context, such as <c>array.cycle</c>.</summary>
    public bool HasState { get; set; }

    /// <summary>The value that a condition has just tested, for the branch that gives it.</summary>
    public object? Held { get; set; }

    public static ScriptContext Rent(bool limited, PromptWriter writer)
    {
        var context = limited ? new LimitedScriptContext() : s_spare ?? new ScriptContext();
        if (context == s_spare)
            s_spare = null;
        context.Writer = writer;
        return context;
    }

    public virtual void Release()
    {
        Variables.Clear();
        Held = null;
        Writer = null!;
        s_spare = HasState ? null : this;
    }

    public override TemplateContext Write(SourceSpan span, object? textAsObject)
    {
        var text = ValuePrinter.Print(textAsObject);
        if (Output != this)
            return Write(text);

        Writer.Value(text);
        return this;
    }

    // Scriban compares strings through this, so null must stay apart from "".
    public override string? ObjectToString(object? value, bool nested = false) =>
        value is null ? null : ValuePrinter.Print(value);

    public override bool ToBool(SourceSpan span, object? value) => ValueRules.IsTrue(value);

    // Scriban would cast these, and fail with .NET's words about interfaces.
    public override int ToInt(SourceSpan span, object? value) =>
        value is RecordValue or (IEnumerable and not string)
            ? throw new TemplateFaultException("a list or an object is used where a number is needed")
            : base.ToInt(span, value);

    void IScriptOutput.Write(string text, int offset, int count) => Writer.Text(text, offset, count);

    ValueTask IScriptOutput.WriteAsync(string text, int offset, int count, CancellationToken cancellationToken)
    {
        Writer.Text(text, offset, count);
        return default;
    }

    // Scriban would otherwise reflect over whatever object it meets.
    protected override IObjectAccessor? GetMemberAccessorImpl(object target) =>
        target is IScriptObject ? base.GetMemberAccessorImpl(target) : MemberAccessor.Instance;
}
