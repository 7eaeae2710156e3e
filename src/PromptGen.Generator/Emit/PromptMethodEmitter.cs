using PromptGen.Compiler.Model;

namespace PromptGen.Generator.Emit;

/// <summary>Writes the library's method for a prompt that no route chooses.</summary>
internal sealed class PromptMethodEmitter(CodeWriter code, CompiledPrompt prompt, List<ParameterSpec> parameters)
{
    private const int MostPreviewLines = 12;
    private const int MostPreviewCharacters = 600;

    public void Write()
    {
        code.Doc("summary", PromptFileEmitter.SummaryOf(prompt));
        code.Doc("remarks", $"<c>{CodeWriter.Xml(prompt.Path.Path)}</c>\n<code>\n{CodeWriter.Xml(Preview())}\n</code>");
        ParameterList.WriteDocs(code, parameters);
        ParameterList.WriteAttributes(code, prompt.Document.Deprecated, prompt.Inputs);
        var className = prompt.Path.ClassName;
        var isHidden = code.Style.Settings.IsPublic && PromptFileEmitter.VisibilityOf(prompt, code.Style) == "internal";
        var prefix = $"{(isHidden ? "internal" : "public")} {className}";
        ParameterList.Write(code, prefix, prompt.Path.Name, prompt.Source.File.Start, parameters);
        code.Indented(() =>
            code.Line(
                $"=> {ConstructorEmitter.Call(className, prompt, parameters.Select(parameter => parameter.Identifier))};"
            )
        );

        // The inputs of a broken file are a guess, and a wrong guess must not add errors at its callers.
        if (prompt.HasErrors)
        {
            code.Gap();
            code.Line(
                $"{prefix} {prompt.Path.Name}(params object[] arguments) => {PromptFileEmitter.ThrowBroken(prompt.Path.Id)};"
            );
        }
    }

    private string Preview()
    {
        var body = prompt.Source.Body;
        var start = (body with { Length = Math.Min(body.Length, MostPreviewCharacters) }).Text.Trim('\n');
        var shown = string.Join("\n", start.Split('\n').Take(MostPreviewLines));
        return shown.Length < start.Length || body.Length > MostPreviewCharacters ? shown + "\n..." : shown;
    }
}
