using Mono.Cecil;

namespace PromptGen.Tests.Architecture;

/// <summary>What a type uses, as its assembly records it: in signatures, attributes and method bodies.</summary>
internal static class TypeUses
{
    public static IEnumerable<object> Operands(MethodDefinition method) =>
        method.Body?.Instructions.Select(instruction => instruction.Operand) ?? [];

    public static IEnumerable<TypeReference> UsedBy(TypeDefinition type)
    {
        IEnumerable<object> parts =
        [
            type.BaseType,
            .. type.Interfaces.Select(one => one.InterfaceType),
            .. type.CustomAttributes.Select(one => one.AttributeType),
            .. type.Fields,
            .. type.Methods,
            .. type.Methods.SelectMany(Operands),
            .. type.Methods.SelectMany(method => method.Body?.Variables ?? []).Select(local => local.VariableType),
        ];
        return parts.SelectMany(TypesIn);
    }

    private static IEnumerable<TypeReference> TypesIn(object part) =>
        part switch
        {
            GenericParameter => [],
            GenericInstanceType generic => generic.GenericArguments.Append(generic.ElementType).SelectMany(TypesIn),
            TypeSpecification wrapped => TypesIn(wrapped.ElementType),
            TypeReference type => [type],
            FieldReference field => TypesIn(field.DeclaringType).Concat(TypesIn(field.FieldType)),
            GenericInstanceMethod generic => generic
                .GenericArguments.SelectMany(TypesIn)
                .Concat(TypesIn(generic.ElementMethod)),
            MethodReference method => method
                .Parameters.Select(parameter => parameter.ParameterType)
                .Concat([method.DeclaringType, method.ReturnType])
                .SelectMany(TypesIn),
            _ => [],
        };
}
