using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>
/// Writes a template's variables as locals. While only its own block assigns one, each assignment is a new local with
/// its value's type. One that an inner block assigns is a single local that changes.
/// </summary>
internal sealed class DirectVariables(CodeWriter code, DirectValues values, DirectLines lines, DirectPlan plan)
{
    private readonly Dictionary<Symbol, Code> _current = [];
    private readonly HashSet<Symbol> _inputs = [];
    private HashSet<Symbol> _ofBlock = [];

    public Code this[Symbol variable] =>
        _current.TryGetValue(variable, out var value)
            ? value
            : throw new NeedsScribanException($"'{variable.Name}' outside the block that assigns it");

    public void Add(PromptInput input)
    {
        var property = new Code("this." + input.Property, input.Type) { IsNeverNull = !input.Type.IsNullable };
        _inputs.Add(input.Symbol);
        _current[input.Symbol] = property with { Path = values.NewRoot(input.Symbol.Name, code) };
    }

    public void InBlock(Action write)
    {
        var outer = _ofBlock;
        _ofBlock = [];
        write();
        foreach (var variable in _ofBlock)
            _current.Remove(variable);

        _ofBlock = outer;
    }

    public void Assign(Symbol variable, Code value)
    {
        var root = values.NewRoot(variable.Name, code);
        var isNew = !_current.TryGetValue(variable, out var before);
        if (isNew)
            _ofBlock.Add(variable);

        if (_ofBlock.Contains(variable) && plan.TypeOfChanging(variable) is null)
        {
            var isNamed = value.Type is NullType || value.Path is { Members: "" };
            _current[variable] = isNamed ? value : Declare(variable.Name, value) with { Path = root };
        }
        else if (_inputs.Contains(variable))
        {
            throw new NeedsScribanException($"an assignment to the input '{variable.Name}'");
        }
        else
        {
            Change(variable, value, before?.Text);
        }
    }

    public Code Declare(string name, Code value)
    {
        var local = values.Local(name);
        code.MappedLine($"{(value.IsTemplateValue ? "object" : "var")} {local} = {value.Text};", lines.At);
        return value with { Text = local, CanFail = false, Spells = null };
    }

    private void Change(Symbol variable, Code value, string? declared)
    {
        var type = plan.Admit(variable, value);
        var local = declared ?? values.Local(variable.Name);
        var lead =
            declared is not null ? ""
            : type is ScalarType ? values.Style.TypeOf(type) + " "
            : "object ";
        var stored =
            type is AnyType ? values.AsValue(value)
            : value.Type.IsText ? values.AsText(value)
            : value.Text;
        code.MappedLine($"{lead}{local} = {stored};", lines.At);
        _current[variable] = type is ScalarType ? new Code(local, type) : Code.Value(local);
    }
}
