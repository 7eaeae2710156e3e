using System.Globalization;
using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Types;
using PromptGen.Generator.Emit;

namespace PromptGen.Generator.Symbols;

/// <summary>Writes the constants of attributes and default parameters as JSON and as C#.</summary>
internal static class Constants
{
    public static DataNode ToData(object? value) =>
        value switch
        {
            null => DataScalar.Null,
            bool flag => flag,
            string or char => value.ToString(),
            _ => DataScalar.NumberOrText(Invariant(value), default),
        };

    /// <summary>As <see cref="ToData(object?)"/>, but an enum's number becomes the text that a reply would hold.</summary>
    public static DataNode ToData(object? value, ITypeSymbol? symbol, PromptType type)
    {
        var member = symbol
            ?.WithoutNullable()
            .GetMembers()
            .OfType<IFieldSymbol>()
            .FirstOrDefault(one => one.HasConstantValue && Equals(one.ConstantValue, value));
        var named = (type as EnumType)?.Shape.Values.FirstOrDefault(one =>
            one.CSharpName.TrimStart('@') == member?.Name
        );
        return named is null ? ToData(value) : named.Text;
    }

    /// <summary>A constant as an expression of the given type.</summary>
    public static string ToCode(object? value, string type) =>
        value switch
        {
            null => $"default({type})",
            string text => Literals.Quote(text),
            bool flag => $"({type}){(flag ? "true" : "false")}",
            char character => $"({type})(char){(int)character}",
            double or float =>
                $"({type})global::System.BitConverter.Int64BitsToDouble({Invariant(BitConverter.DoubleToInt64Bits(Convert.ToDouble(value, CultureInfo.InvariantCulture)))})",
            _ => $"({type})({Invariant(value)}{(value is decimal ? "m" : "")})",
        };

    private static string Invariant(object value) =>
        ((IFormattable)value).ToString(value is double or float ? "R" : null, CultureInfo.InvariantCulture);
}
