//! Other people's tables. The expected stress is the balance of momentum's: `sigma_xy = y drop`.

use crate::support::{Folder, Run};

const IN_SI: &str = "--set gas.name=argon --set gas.pressure=1kPa --set gas.temperature=300K \
    --set gas.length=2mm --set drive.pressure_drop=10Pa/m";

fn verify(table: &str, flags: &str) -> Run {
    Folder::new().write("table.csv", table).run(&format!("verify poiseuille --table table.csv {flags}"))
}

#[test]
fn columns_are_renamed_scaled_and_skipped() {
    let forms = [
        ("pos,p_xy\n0.1,-0.05\n0.4,-0.2\n", "--column pos=y --column p_xy=-0.5*sigma_xy"),
        ("pos,p_xy\n0.2,-0.1\n0.8,-0.4\n", "--column POS=2*y --column 2=-sigma_xy"),
        ("y,s\n0.1,0.05\n0.4,0.2\n", "--column s=sigma_xy/2"),
        ("y,sigma_xy,T\n0.1,0.1,7\n0.4,0.4,7\n", "--column T="),
        ("0.1 9 0.1\n0.4 9 0.4\n", "--column 1=y --column 3=sigma_xy"),
        ("# sigma_xy profile\n0,1;0,1\n0,4;0,4\n", "--column 1=y --column 2=sigma_xy"),
        ("Run 7\na\tb\n0.1\t0.1\n0.4\t0.4\n", "--column 1=y --column 2=sigma_xy"),
        ("\"S:3\",\"Points:0\",\"Points:1\"\n0.1,0,0.1\n0.4,0,0.4\n", "--column S:3=sigma_xy --column Points:1=y"),
    ];
    for (table, flags) in forms {
        verify(table, flags).expect(0, &["2 points"]);
    }
    verify("y,s,w\n0.1,0.1,5\n", "--column s=sigma_xy").expect(0, &["skipped: `w`"]);
    verify("y,s\n0.1,0.1\n", "--column s=2*sigma_xy").expect(1, &[]);
}

#[test]
fn a_heading_may_have_a_unit() {
    let forms = [
        ("y [mm],sigma_xy [mPa]\n0.5,5\n1,10\n", ""),
        ("% y (m)   sigma_xy (N m^-2)\n5e-4 0.005\n1e-3 0.01\n", ""),
        ("y_si,sigma_xy_si\n5e-4,0.005\n1e-3,0.01\n", ""),
        ("Height [um],tau\n500,-5\n1000,-10\n", "--column Height=y --column 'tau=-sigma_xy [mPa]'"),
        ("drive.pressure_drop [mbar/m],lower.shear_x [Pa]\n1,0.1\n2,0.2\n", ""),
        ("gas.length,lower.shear_x_si\n1 mm,0.005\n4 mm,0.02\n", ""),
    ];
    for (table, flags) in forms {
        verify(table, &format!("{IN_SI} {flags}")).expect(0, &["2 points"]);
    }
    verify("y [mm],sigma_xy [Pa]\n0.5,5\n", IN_SI).expect(1, &[]);
    verify("y [mm],sigma_xy [K]\n0.5,5\n", IN_SI).expect(2, &["dimension", "[Pa]"]);
    verify("y,sigma_xy [Pa]\n0.5,5\n", "").expect(2, &["[gas]"]);

    // Between walls of one temperature the gas has that temperature too.
    let warm = format!("{IN_SI} --set walls.lower.temperature=303K --set walls.upper.temperature=303K");
    for (table, status) in [("[K]\n0,303", 0), ("[K]\n0,3", 0), ("[degC]\n0,29.85", 0), ("[K]\n0,303.1", 1)] {
        verify(&format!("y,T {table}\n"), &warm).expect(status, &[]);
    }
}

#[test]
fn a_refusal_gives_the_column_to_try() {
    let refusals = [
        ("y,P_xy\n0.1,0.1\n", "", "--column 'P_xy=sigma_xy'"),
        ("\"U:0\",\"Points:1\"\n1,0.1\n", "", "--column 'U:0=v_x' --column 'Points:1=y'"),
        ("delta,G_P\n1,1.5\n", "", "--column 'delta=rarefaction'"),
        ("0.1,1\n0.2,1\n", "", "--column '1=y' --column '2=v_x'"),
        ("model,Kn,G_P\nbgk,1,1.5\n", "", "--column 'model=collisions'"),
        ("y,u\n0.1,1\n", "--column w=v_x", "no such column"),
        ("y,u\n0.1,1\n", "--column 3=v_x", "2 columns"),
        ("y,u\n0.1,1\n", "--column u=vx", "did you mean `v_x`"),
        ("y,u\n0.1,1\n", "--column u=0*v_x", "not 0"),
        ("y,u\n0.1,1\n", "--column u=v_x --column 2=T", "twice"),
    ];
    for (table, flags, advice) in refusals {
        verify(table, flags).expect(2, &[advice]);
    }
}

#[test]
fn a_quoted_cell_may_hold_a_line_break_and_a_stray_quote_hides_no_row() {
    verify("y,sigma_xy,note\n0.1,0.1,\"was\n0.2,9,\"\n0.3,0.3,\n", "").expect(0, &["2 points"]);
    verify("y,\"sigma_xy\n[-]\"\n0.1,0.1\nx,0.3\n", "").expect(2, &["table.csv:4"]);
    verify("y,sigma_xy,note\n0.1,0.1,\"oops\n0.2,0.2,\"again\n0.3,0.3,5\" pipe\n", "").expect(0, &["3 points"]);
    verify("# a,\"b\ny, sigma_xy, note\n=\"0.1\", 0.1, \"a, b\"\n", "").expect(0, &["1 point)"]);
}
