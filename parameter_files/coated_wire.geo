// An elliptic glass wire in a box, for coated_wire.prm. Lengths are in um.
fine = 1.5;
coarse = 5;

Point(1) = {-7, -6, 0, coarse};
Point(2) = { 7, -6, 0, coarse};
Point(3) = { 7,  6, 0, coarse};
Point(4) = {-7,  6, 0, coarse};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};

Point(5) = { 0,    0,   0, fine};
Point(6) = { 2.5,  0,   0, fine};
Point(7) = { 0,    1.5, 0, fine};
Point(8) = {-2.5,  0,   0, fine};
Point(9) = { 0,   -1.5, 0, fine};
Ellipse(5) = {6, 5, 6, 7};
Ellipse(6) = {7, 5, 6, 8};
Ellipse(7) = {8, 5, 6, 9};
Ellipse(8) = {9, 5, 6, 6};

Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};
Plane Surface(2) = {2};

// The coating is the border of a surface. A curve that is none has to be
// embedded: Curve{...} In Surface{...};
Physical Curve("coating") = {5:8};
Physical Surface("air") = {1};
Physical Surface("glass") = {2};
