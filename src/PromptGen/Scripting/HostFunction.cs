using Scriban;
using Scriban.Runtime;
using Scriban.Syntax;

namespace PromptGen.Scripting;

/// <summary>A function that Scriban calls without reflection.</summary>
internal sealed class HostFunction(Func<ScriptContext, Arguments, object?> body) : IScriptCustomFunction
{
    public HostFunction(Func<Arguments, object?> body)
        : this((_, arguments) => body(arguments)) { }

    public int RequiredParameterCount => 0;

    public int ParameterCount => 1;

    public ScriptVarParamKind VarParamKind => ScriptVarParamKind.Direct;

    public Type ReturnType => typeof(object);

    public ScriptParameterInfo GetParameterInfo(int index) => new(typeof(object), "value");

    public object? Invoke(ScriptContext context, ScriptArray arguments) => body(context, new Arguments(arguments));

    public object? Invoke(
        TemplateContext context,
        ScriptNode? callerContext,
        ScriptArray arguments,
        ScriptBlockStatement? blockStatement
    ) => Invoke((ScriptContext)context, arguments);

    public ValueTask<object?> InvokeAsync(
        TemplateContext context,
        ScriptNode? callerContext,
        ScriptArray arguments,
        ScriptBlockStatement? blockStatement
    ) => new(Invoke(context, callerContext, arguments, blockStatement));
}
