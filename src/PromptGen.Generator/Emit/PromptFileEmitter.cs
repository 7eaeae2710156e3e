using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Emit;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes all that one prompt file becomes: its class, its types and its method on the library.</summary>
internal sealed class PromptFileEmitter
{
    public const string Definition = "s_definition";
    public const string DefinitionType = CodeStyle.Services + "PromptDefinition";
    public const string Factory = "s_create";

    private readonly CompiledPrompt _prompt;
    private readonly CodeStyle _style;
    private readonly CodeWriter _code;
    private readonly Converters _converters;
    private readonly List<ParameterSpec> _parameters;
    private readonly List<BuiltInput> _built;
    private readonly PartialTypeEmitter? _partials;
    private readonly string _visibility;

    private PromptFileEmitter(CompiledPrompt prompt, CodeStyle style)
    {
        _prompt = prompt;
        _style = style;
        _code = CodeWriter.ForFile(style, prompt.Path.Path);
        _converters = new Converters(style, prompt.Path.Namespace, prompt.Path.ClassName + "_Values")
        {
            TellsWholeNumbers = prompt.TellsWholeNumbers,
        };
        _parameters = [.. prompt.Inputs.Select(input => ParameterSpec.Of(input, style))];
        _built = [.. prompt.Inputs.Select(BuiltTypes.OfInput)];
        _partials = PartialTypeEmitter.For(prompt, style, _converters);
        _visibility = VisibilityOf(prompt, style);
    }

    private string ClassName => _style.Global(_prompt.Path.Namespace, _prompt.Path.ClassName);

    /// <summary>The file, named for now by the prompt's path.</summary>
    public static GeneratedFile Emit(CompiledPrompt prompt, CodeStyle style) =>
        new(prompt.Path.Path, new PromptFileEmitter(prompt, style).Write());

    public static string VisibilityOf(CompiledPrompt prompt, CodeStyle style) =>
        style.Visibility(prompt.Inputs.Select(input => input.Type).Append(prompt.Output));

    public static string BaseClassOf(CompiledPrompt prompt, CodeStyle style) =>
        "global::PromptGen."
        + (
            prompt.Output is { } output ? $"Prompt<{style.TypeOf(output)}>"
            : prompt.Format == MessageFormat.Text ? "TextPrompt"
            : "Prompt"
        );

    public static string SummaryOf(CompiledPrompt prompt) =>
        prompt.Document.Description is { Length: > 0 } text
            ? CodeWriter.Xml(text)
            : $"The prompt <c>{CodeWriter.Xml(prompt.Path.Id)}</c>.";

    /// <summary>Opens one more part of the type that holds a folder's methods.</summary>
    public static string GroupHeader(IReadOnlyList<string> folders, CodeStyle style) =>
        $"partial {(folders.Count == 0 ? "class" : "struct")} {Library.GroupName(folders, style.Settings.ClassName)}";

    public static string ThrowBroken(string id) =>
        $"throw {CodeStyle.Services}PromptRoutes.Broken({Literals.Quote(id)})";

    private string Write()
    {
        var path = _prompt.Path;
        _code.Gap();
        _code.Block($"namespace {_style.NamespaceOf(path.Namespace)}", () =>
        {
            _code.Doc("summary", SummaryOf(_prompt));
            _code.Line(CodeWriter.GeneratedCode);
            ParameterList.WriteAttributes(_code, _prompt.Document.Deprecated, []);
            var lead = $"{_visibility} sealed partial class ";
            _code.MappedLine(
                $"{lead}{path.ClassName} : {_partials?.BaseClass ?? BaseClassOf(_prompt, _style)}{ShrinkEmitter.InterfacesOf(_prompt)}",
                _prompt.Source.File.Start,
                lead.Length
            );
            _code.EndMapping();
            _code.Block(null, WriteMembers);

            if (!path.IsRouted)
            {
                _code.Gap();
                _code.Block(
                    GroupHeader(path.Namespace, _style),
                    new PromptMethodEmitter(_code, _prompt, _parameters).Write
                );
            }

            DataTypeEmitter.Write(_code, _prompt.GeneratedTypes, _visibility, path.Id, _converters);
            _converters.WriteClass(_code);
        });
        return _code.ToString();
    }

    private void WriteMembers()
    {
        var literals = new Literals(_style);
        var renderer = new CodeWriter(_style, depth: 2);
        var reason =
            _prompt.HasErrors ? null
            : _style.Settings.AlwaysScriban ? "PromptGenRenderer is 'scriban'"
            : DirectRenderer.Write(_prompt, renderer, literals, _converters);
        WriteDefinition(reason is null ? literals : new Literals(_style), reason);
        new ConstructorEmitter(_code, _prompt, _parameters, _converters).Write();

        foreach (var (input, parameter) in _prompt.Inputs.Zip(_parameters, (input, parameter) => (input, parameter)))
        {
            _code.Gap();
            _code.Doc("summary", parameter.Doc);
            var lead = $"public {_style.TypeOf(input.Type)} ";
            var accessors = ShrinkEmitter.Shrinks(_prompt, input) ? "get; private set;" : "get;";
            _code.MappedLine($"{lead}{input.Property} {{ {accessors} }}", input.Span, lead.Length);
            _code.EndMapping();
        }

        if (_prompt.Output is { } output)
            WriteOutput(output);
        ShrinkEmitter.Write(_code, _prompt);
        CatalogEmitter.WriteFactory(_code, _prompt, _built, _converters);
        if (_prompt.HasErrors)
            return;

        if (reason is null)
        {
            _code.Gap();
            _code.Append(renderer);
        }

        if (_prompt.Inputs.Count > 0)
        {
            _code.Gap();
            _code.Line(
                $"protected override object[] GetValuesCore() => new object[] {{ {string.Join(", ", _prompt.Inputs.Select(input => _converters.ToValue("this." + input.Property, input.Type)))} }};"
            );
        }
    }

    private void WriteDefinition(Literals literals, string? scribanReason)
    {
        var (template, script) = scribanReason is null ? (null, null) : ScribanWriter.Write(_prompt);
        List<string> arguments =
        [
            $"{CodeStyle.Services}PromptFormat.{_prompt.Format}",
            literals.OfDescriptor(DescriptorWriter.Write(_prompt, script, _built)),
            .. template is null ? [] : new[] { literals.Of(template) },
        ];
        literals.WriteField(_code);
        if (scribanReason is not null)
            _code.Line($"// Scriban renders this prompt, because {CodeWriter.Plain(scribanReason)}.");
        else if (_prompt.HasErrors)
            _code.Line("// The file has errors. This class only keeps its callers compiling, and cannot be rendered.");

        var features =
            (_prompt.IsGuarded ? $".Guarding({string.Join(", ", _prompt.Markup.Tags.Select(Literals.Quote))})" : "")
            + (_prompt.MarksCache ? ".MarkingCache()" : "");
        var create = features.Length > 0 ? "new " + DefinitionType : _style.New(DefinitionType);
        _code.Line($"internal static readonly {DefinitionType} {Definition} = {create}(");
        _code.List(arguments, $"){features};");
    }

    private void WriteOutput(PromptType output)
    {
        if (_prompt.Format == MessageFormat.Text)
        {
            _code.Gap();
            _code.Doc("summary", "Renders the prompt.");
            _code.Line($"public static implicit operator string({ClassName} prompt) => prompt?.Render();");
        }

        _code.Gap();
        _code.Line(
            $"protected override {_style.TypeOf(output)} ReadOutputCore(object value) => {(_prompt.HasErrors ? ThrowBroken(_prompt.Path.Id) : _converters.Read("value", output))};"
        );
        if (!_prompt.HasErrors && output.Reach().Any(BuiltTypes.IsOwn))
        {
            _code.Gap();
            _code.Line(
                $"protected override object {ReservedNames.OwnOutputCore}({_style.TypeOf(output)} output) => {_converters.ToValue("output", output)};"
            );
        }

        _partials?.Write(_code);
    }
}
