using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes a prompt class's constructor, which gives each input its default or variant and applies its rules.</summary>
internal sealed class ConstructorEmitter(
    CodeWriter code,
    CompiledPrompt prompt,
    List<ParameterSpec> parameters,
    Converters converters
)
{
    private const string Definition = PromptFileEmitter.Definition;

    /// <summary>No input's parameter has an underscore before a letter.</summary>
    private const string Context = "_context";

    /// <summary>The expression with which a library makes a prompt.</summary>
    public static string Call(string type, CompiledPrompt prompt, IEnumerable<string> arguments) =>
        $"{CodeStyle.Services}PromptContext.{(prompt.Budget is null ? "Attach" : "AttachAndFit")}(this._context, "
        + $"new {type}({string.Join(", ", ArgumentsOf(prompt, "this._context", arguments))}))";

    public static IEnumerable<string> ArgumentsOf(
        CompiledPrompt prompt,
        string context,
        IEnumerable<string> arguments
    ) => prompt.CountsTokens ? arguments.Prepend(context) : arguments;

    public void Write()
    {
        code.Gap();
        code.Doc(
            "summary",
            prompt.CountsTokens
                ? "Throws, because only a library can count tokens for this prompt. Call the library's method."
                : "Makes the prompt without a library, and so without its environment, tools and overrides."
        );
        ParameterList.WriteDocs(code, parameters);
        List<ParameterSpec> unmapped = [.. parameters.Select(parameter => parameter with { Span = default })];
        WriteHeader("public", unmapped);
        if (prompt.CountsTokens)
        {
            code.Indented(() =>
                code.Line(
                    $": this({string.Join(", ", parameters.Select(parameter => parameter.Identifier).Prepend("null"))}) {{ }}"
                )
            );
            code.Gap();
            var context = new ParameterSpec(
                Context,
                CodeStyle.Services + "PromptContext",
                IsOptional: false,
                "",
                default
            );
            WriteHeader("internal", [context, .. unmapped.Select(parameter => parameter with { IsOptional = false })]);
        }

        code.Indented(() => code.Line($": base({Definition})"));
        code.Block(null, () =>
        {
            if (prompt.Budget is not null)
                code.Line($"{Definition}.RequireCounter({Context});");

            for (var i = 0; i < prompt.Inputs.Count; i++)
                WriteInput(prompt.Inputs[i], i);
        });
    }

    private void WriteInput(PromptInput input, int index)
    {
        code.Line($"this.{input.Property} = {ValueOf(input, index)};");
        if (!prompt.HasErrors && input.Rules?.Members.Any(member => member.ChecksText) == true)
            code.Line(
                $"{Definition}.CheckMembers({index}, {converters.ToValue("this." + input.Property, input.Type)});"
            );
    }

    private void WriteHeader(string visibility, List<ParameterSpec> own)
    {
        ParameterList.WriteAttributes(code, null, prompt.Inputs);
        ParameterList.Write(code, visibility, prompt.Path.ClassName, default, own);
    }

    private string ValueOf(PromptInput input, int index)
    {
        var value = ParameterList.Stored(input.Parameter, input.Type, input.IsOptional);
        if (input.FillsItself)
            value += " ?? " + (input.Variants is null ? DefaultOf(input, index) : VariantOf(input, index));
        if (input.Rules is null || prompt.HasErrors)
            return value;

        if (RulesChecker.HoldsText(input.Type) && RulesChecker.HasRulesOnValue(input.Rules))
            value = $"{Definition}.Check({index}, {value})";
        return input.HasBudget ? Fitted(input, index, value) : value;
    }

    private string Fitted(PromptInput input, int index, string value)
    {
        var context = prompt.CountsTokens ? Context : "null";
        return input.Type switch
        {
            ListType list =>
                $"{Definition}.Fit({index}, {value}, _item => {converters.ToValue("_item", list.Item)}, {context})",
            MessagesType => $"{Definition}.Fit({index}, {value}, _item => _item, {context})",
            _ => $"{Definition}.Fit({index}, {value}, {context})",
        };
    }

    private string VariantOf(PromptInput input, int index)
    {
        var key = prompt.Inputs.First(other => other.Name == SpecialInput.VaryBy);
        return prompt.HasErrors
            ? $"default({code.Style.Bare(input.Type)})"
            : converters.Read($"{Definition}.Vary({index}, {Names.Escape(key.Parameter)})", input.Type);
    }

    private string DefaultOf(PromptInput input, int index) =>
        input.Type switch
        {
            ScalarType { Scalar.Id: "String" } => Literals.Quote(input.Default!.Text!),
            ScalarType { Scalar.Id: "Boolean" or "Int32" or "Int64" } => input.Default!.ToString(),
            ScalarType { Scalar.Id: "Double" } => input.Default + "d",
            EnumType choice =>
                $"{code.Style.Bare(choice)}.{choice.Shape.Values.First(value => value.Text == input.Default!.Text).CSharpName}",
            _ => converters.Read($"{Definition}.Default({index})", input.Type),
        };
}
